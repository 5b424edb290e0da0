-- One row for each kind of monthly record, plant and month that has any. `items` says which sorts of it there are.
select
    kind, plant, strftime(month, '%Y-%m') as month, sum(records)::bigint as records,
    coalesce(list(distinct item order by item) filter (where item is not null), []) as items
from (
    select 'production' as kind, plant, month, 1 as records, mix as item from batches
    union all select 'manifests', plant, month, tickets, coalesce(leg, 'unsorted') from daily_loads
    union all select 'equipment_logs', plant, month_of(date), 1, if(job is null, 'plant', 'job') from machine_time
    union all select 'utility_bills', plant, month_of(day), count(distinct record_id), energy
    from energy_days group by all
)
where month is not null
group by all
order by all
