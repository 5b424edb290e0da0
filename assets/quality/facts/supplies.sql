-- One row for each bill, fuel delivery or tank count that is charged.
with spans as (
    select
        record_id, plant, energy, unit, coalesce(lower(meter), '') as meter, meter as meter_name, estimated,
        min(day) as first_day, max(day) as last_day, count(*) as days, exact_sum(quantity) as quantity
    from energy_days
    where plant is not null and energy is not null
    group by all
)

select
    spans.*, quantity * mj_per_unit as mj,
    -- A meter that cold mix is not charged for cannot cover its days either.
    if(energy = 'electricity' and list_contains(hot_mix_meters, meter), 'hot_mix_electricity',
        pool_of('utility_bills', energy, null, null)) as pool,
    energy in ('electricity', 'natural_gas') as is_piped, days = 1 and not is_piped as is_delivery,
    -- One-day bills of a meter on days that follow one another are its daily readings.
    days = 1 and is_piped and count(*) over days_beside > 0 as is_reading,
    concat(words(energy), ' (' || meter_name || ')') as label
from spans
left join heat_contents using (energy, unit)
left join plants using (plant)
window days_beside as (
    partition by plant, energy, meter, days order by first_day
    range between interval 1 day preceding and interval 1 day following exclude group
)
