-- title: The recycler's speed and length suit the job
-- clause: VM0039 section 8.2.2
-- examines: equipment_logs
-- waivable: yes
-- follows: equipment_logs machine_time unknown_job unplaced_record
with worked as (
    select
        job, exact_sum(length_mi) as logged_mi, min(record_id) as record_id
    from vm0039_machine_days
    where is_recycler
    group by job
    having count(length_mi) = count(*)
)

select
    worked.record_id, job as subject, job as credit_unit,
    coalesce(
        severity_of(job_length_mi - logged_mi, job_length_mi),
        case when logged_mi > job_length_mi * high('recycler_passes') or tonnes > logged_mi * high('tonnes_per_mile')
            then 'warn'
        end
    ) as severity,
    concat(
        'The recycler logged ', shown(logged_mi), ' mi on job ', job, ', for ', shown(tonnes), ' t',
        ' and a length by map of ' || shown(job_length_mi) || ' mi',
        '. Look for a missing day, or a wrong length or unit.'
    ) as message
from worked
join vm0039_credited_jobs using (job)
left join jobs using (job)
union all
select
    record_id, json_array(job, 'speed')::varchar, job, case when speed_mph > high('recycler_speed') then 'warn' end,
    concat(
        'A recycler seldom works at ', shown(speed_mph), ' mph, and a higher speed means fewer hours. ',
        'Check it against the driver''s log: it may be in feet a minute.'
    )
from vm0039_machine_days
anti join (from problems where field = 'speed_mph') using (record_id)
where is_recycler and speed_mph is not null
