-- title: Every record names a plant or a job that it can be charged to
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: activity
-- waivable: no
with placed as (
    select record_id, coalesce(plant, job) as place, 'a plant or a job' as needs, 1 as records
    from batches where mix in ('hma', 'wma')
    union all select record_id, coalesce(plant, job), 'a plant or a job', tickets from daily_loads
    union all select record_id, coalesce(plant, job), 'a plant or a job', 1 from machine_time where type is not null
    union all select record_id, plant, 'a plant', 1 from bills
    union all select record_id, plant, 'a plant', 1 from stock_counts
    union all select record_id, plant, 'a plant', 1 from stack_tests
)

select
    record_id, true as by_file, records as examined, case when place is null then 'block' end as severity,
    concat(
        'This row needs ', needs, ', or nothing can be charged for it. Fill it in, or put the file in its plant''s ',
        'folder of the inbox.'
    ) as message
from placed
