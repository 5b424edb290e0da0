-- One row for each adjustment: why its unit's closed months changed.
with years as (
    select
        run, method, vintage, credit_unit, any_value(plant) as plant, bool_or(is_held) as is_held,
        bool_and(earns) as earns, bool_or(earns) as earns_in_part
    from unit_years
    group by all
)

select
    lot, lots.method, lots.vintage, lots.credit_unit, coalesce(now.plant, was.plant) as plant,
    case
        when was.earns_in_part and not now.earns_in_part then if(now.is_held, 'held', 'not_additional')
        when now.earns_in_part and was.is_held and (now.earns or reduction_kg > 0) then 'released'
    end as verdict
from lots
left join years as now
    on (now.run, now.method, now.vintage) = (this_run(), lots.method, lots.vintage) and now.credit_unit = lots.credit_unit
left join years as was
    on (was.run, was.method, was.vintage) = (this_run() - 1, lots.method, lots.vintage)
    and was.credit_unit = lots.credit_unit
where kind != 'period'
