-- title: Nothing was made on the days when the plant is said to have been shut
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: shutdowns
-- waivable: no
-- since: 2
select
    shutdown.record_id, 'production' as kind, shutdown.plant, start as first_date, "end" as last_date,
    case when count(date) > 0 then 'block' end as severity,
    concat(
        'Plant ', shutdown.plant, ' is said to have been shut from ', start, ' to ', "end", ', but it made or sent out ',
        'mix on ', min(date), '. Correct or withdraw whichever is wrong.'
    ) as message
from shutdowns as shutdown
left join (select plant, date from plant_days union select plant, date from daily_loads where is_mix) as worked
    on worked.plant = shutdown.plant and date between start and "end"
group by shutdown.record_id, shutdown.plant, start, "end"
