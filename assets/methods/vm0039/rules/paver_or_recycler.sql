-- title: Each job has a paver or a recycler, with hours that suit its tonnes
-- clause: VM0039 sections 7.2.1 and 7.2.2
-- examines: equipment_logs
-- waivable: yes
-- follows: equipment_logs jobs job_details machine_time missing_factor unknown_job unplaced_record
with laid as (
    select
        job, job.record_id, process, tonnes,
        coalesce(exact_sum(case when is_recycler or (lays_mix and process = 'ccpr') then hours end), 0) as laying_hours,
        case process when 'ccpr' then 'paver' else 'recycler' end as machine
    from vm0039_credited_jobs as job
    join vm0039_machine_days using (job)
    where hours > 0
    group by job, job.record_id, process, tonnes
)

select
    record_id, job as subject, job as credit_unit,
    case when laying_hours = 0 then 'block' when tonnes > high('laying_rate') * laying_hours
        then 'warn' end as severity,
    concat('Job ', job, ' laid ', shown(tonnes), ' t, but its logs have ', case
        when laying_hours = 0 then 'no ' || machine
            || '. Upload its hours. If another machine did the work, waive this finding.'
        else concat('only ', shown(laying_hours), ' hours of its ', machine, '. Check the hours, lengths and speeds.')
    end) as message
from laid
