-- title: Every plant that a record names is in the project file
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: activity
-- waivable: no
with named as (
    select record_id, plant, 1 as records from batches
    union all select record_id, plant, tickets from daily_loads
    union all select record_id, plant, 1 from bills
    union all select record_id, plant, 1 from machine_time
    union all select record_id, plant, 1 from stock_counts
    union all select record_id, plant, 1 from stack_tests
    union all select record_id, plant, 1 from jobs
    union all select record_id, plant, 1 from meter_readings
    union all select record_id, plant, 1 from calibrations
)

select
    record_id, plant as subject, records as examined,
    case when plant not in (select plant from plants) then 'block' end as severity,
    concat(
        'Plant "', plant, '" is not in pavetrace.toml. Correct the name, or add the plant under [plants].'
    ) as message
from named
where plant is not null
