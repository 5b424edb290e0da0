-- title: No record is dated in the future
-- clause: VM0039 section 8.3
-- examines: activity
-- within: the file
-- waivable: no
with dated as (
    select record_id, date, 1 as records from batches
    union all select record_id, date, tickets from daily_loads
    union all select record_id, date, 1 from machine_time
    union all select record_id, last_day, 1 from supplies
)

select
    record_id, true as by_file, records as examined, case when date > setting('as_of') then 'block' end as severity,
    concat('This row runs to ', date, ', which has not come yet. Correct the date: day and month may be swapped.')
        as message
from dated
where date is not null
