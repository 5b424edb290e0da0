-- title: Every job that a ticket or a log names is a known one
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: activity
-- waivable: no
-- follows: jobs
with named as (
    select record_id, job, tickets as records from daily_loads where coalesce(material not in ('hma', 'wma'), true)
    union all select record_id, job, 1 from machine_time
),

known as (
    select job from jobs union select job from batches where job is not null
)

select
    record_id, lower(job) as subject, records as examined,
    case when job not in (from known) then 'block' end as severity,
    concat(
        'Job "', job, '" is in no jobs file and has no production, so this record could belong to any job. ',
        'Correct the name, or add the job to the jobs file.'
    ) as message
from named
where job is not null
