-- One row for each spell of machine time: the logs, and what counters show beyond the hours logged.
with logged_meanwhile as (
    select
        step.record_id, exact_sum(log.hours) as hours,
        arg_max(log, (log.date, log.job, log.type, log.record_id)) as last_log
    from counter_steps as step
    join equipment_logs as log
        on lower(log.equipment_id) = lower(step.equipment_id) and log.date > step.previous_date and log.date <= step.date
    group by step.record_id
),

counted as (
    select
        step.record_id, step.row, step.date, step.equipment_id,
        coalesce(last_log.plant, machines.plant, step.plant) as plant,
        case when last_log is null then coalesce(job_names.job, machines.job) else last_log.job end as job,
        coalesce(last_log.type, machines.type) as type,
        coalesce(last_log.manufacturer, machines.manufacturer, step.manufacturer) as manufacturer,
        coalesce(last_log.hp, machines.hp) as hp,
        step.rise_hours - coalesce(logged_meanwhile.hours, 0) as hours
    from counter_steps as step
    left join logged_meanwhile using (record_id)
    left join machines on lower(machines.equipment_id) = lower(step.equipment_id)
    left join job_names on job_names.folded = lower(machines.job)
)

from equipment_logs
union all by name
from counted where hours > 0
