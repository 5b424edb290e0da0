-- title: Each row has its own tonnes, and not a total to date
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 d
-- examines: production
-- waivable: yes
-- since: 2
-- follows: production
with series as (
    select
        plant, job, mix, list(produced_t order by date, record_id) as tonnes, min(record_id) as record_id,
        min(date) as first_date, max(date) as last_date
    from batches
    where produced_t > 0 and date is not null
    group by source_of(record_id), plant, job, mix
    having count(*) >= low('running_rows')
)

select
    record_id, 'production' as kind, plant, job, mix as item, first_date, last_date,
    -- A short first day is common, and so the growth must go on after the second.
    case when tonnes = list_sort(tonnes) and list_unique(tonnes) = len(tonnes)
        and tonnes[-1] >= high('running_growth') * tonnes[1] and tonnes[-1] >= low('running_growth') * tonnes[2]
    then 'block' end as severity,
    concat(
        'From ', first_date, ' to ', last_date, ' the tonnes of these ', len(tonnes), ' rows only rise, from ',
        shown(tonnes[1]), ' to ', shown(tonnes[-1]), ', as a total to date would. They were added up. ',
        'Upload the file again with each day''s own tonnes. If they are that already, waive this finding.'
    ) as message
from series
