-- title: Each central plant job bears some plant equipment
-- clause: VM0039 Eq. 5 and 6
-- examines: equipment_logs
-- waivable: no
-- follows: equipment_logs jobs job_details machine_time unknown_job unknown_plant unplaced_record
with logs as (
    select plant, date, coalesce(nullif(hours, 0), labor_hours, length_mi / speed_mph, 0) as hours
    from machine_time
    where job is null and type is not null
),

-- A log of the job's own months, one carried to it from an idle month, or a total for the season.
served as (
    select day.job, hours
    from (select distinct job, plant, month from vm0039_days) as day
    join (select plant, month_of(date) as month, max(hours) as hours from logs group by all) as log
        on log.plant = day.plant and year(log.month) = year(day.month)
    where log.month = day.month or hours > high('shift_hours')
    union all
    select job, quantity from charge_totals where method = 'vm0039' and source = 'plant' and unit = 'h'
),

borne as (
    select job, max(hours) as hours from served group by job
)

select
    record_id, plant as subject, job as credit_unit, hours is not null as waivable,
    case when coalesce(hours, 0) = 0 then 'block' end as severity,
    concat(
        'Plant ', plant, ' has no equipment hours while it made the mix for job ', job,
        '. Upload the logs of its loaders and other machines, with the job left blank. ',
        'If none burns fuel, log one row of 0 hours and waive this finding.'
    ) as message
from vm0039_credited_jobs
left join borne using (job)
where process = 'ccpr' and plant is not null
