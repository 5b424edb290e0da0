-- One row for each load that stands for a material's haul: the period's, or all where the period has none.
-- form: view
with dated as (
    select loads.*, month_of(date) between first_month and last_month as is_in_period
    from mix_loads as loads
    join periods using (plant)
),

chosen as (
    from dated
    semi join (select plant, material, bool_or(is_in_period) as is_in_period from dated group by all)
        using (plant, material, is_in_period)
)

select
    record_id, row, date, plant, material, supplier, mode, net_t, one_way_km,
    if(is_from_map, 'estimated', 'measured') as basis, 'tickets of ' || material as pool
from chosen

-- A distance in the project file is that of one tonne, over each of its legs.
union all by name
select
    last_month as date, plant, material, supplier, mode, 1 as net_t, one_way_km,
    'estimated' as basis, 'setting for ' || material as pool
from set_hauls
join periods using (plant)
