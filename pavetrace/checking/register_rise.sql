-- One row: how far the registers of one energy rose between their first and last readings.
with meters as (
    select unit, (arg_max(reading, date) - arg_min(reading, date)) * arg_max(multiplier, date) as rise
    from meter_readings
    where energy is not distinct from $energy
    group by plant, meter, unit
)

select case when count(distinct unit) = 1 then exact_sum(rise) end as quantity, min(unit) as unit
from meters
