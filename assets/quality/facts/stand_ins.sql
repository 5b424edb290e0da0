-- One row for each meter and each other that may stand in for it. Two that never run side by side are one
-- supply under two names: a replaced meter, a blank cell or a change of fuel.
with together as (
    select one.plant, one.energy, one.meter, other.energy as other_energy, other.meter as other_meter
    from billed_days as one
    join billed_days as other using (plant, pool, day)
    where one.energy != other.energy or one.meter != other.meter
    group by all
    having count(*) > 3
)

select one.plant, one.energy, one.meter, other.energy as other_energy, other.meter as other_meter
from meters as one
join meters as other using (plant, pool)
except from together
