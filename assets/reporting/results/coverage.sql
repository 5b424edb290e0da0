-- One row for each kind of monthly record, plant and month that has any.
select kind, plant, strftime(month, '%Y-%m') as month, sum(records)::bigint as records
from (
    select 'production' as kind, plant, month, 1 as records from batches
    union all select 'manifests', plant, month, tickets from daily_loads
    union all select 'equipment_logs', plant, month_of(date), 1 from machine_time
    union all select 'utility_bills', plant, month_of(day), count(distinct record_id) from energy_days group by all
)
where month is not null
group by all
order by all
