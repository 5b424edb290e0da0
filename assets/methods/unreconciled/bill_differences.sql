-- One row for each bill and side on which the readings are less generous: the share by which they differ.
-- Reading days seldom match a bill's. So a project's readings must exceed every bill that they touch, and a
-- baseline's fall short of the bills that lie wholly within them.
with met as (
    select
        span.*, bills.record_id, quantity * mj_per_unit as bill_mj, start >= since and last_day <= until as is_within
    from read_spans as span
    join bills on (bills.plant, bills.energy) = (span.plant, span.energy) and coalesce(lower(bills.meter) = span.meter, true)
    join heat_contents as heat on (heat.energy, heat.unit) = (bills.energy, bills.unit)
    where not is_delivery and last_day > since and start < until and quantity is not null
),

sides as (
    select *, 'project' as side from met union all select *, 'baseline' from met where is_within
),

compared as (
    select
        *, (sum(bill_mj::decimal(38, 9)) over (partition by plant, energy, meter, year, side))::double as billed_mj,
        if(side = 'project', mj - billed_mj, billed_mj - mj) as gap_mj
    from sides
)

select
    record_id, side, readings, round(gap_mj / billed_mj, 12) as value, '1' as unit,
    concat(
        if(side = 'project', 'share read beyond the bills', 'share billed beyond the readings'), ' of plant ', plant,
        ', ', words(energy), ' ' || meter, ', ', year
    ) as name,
    derived_key(name, value) as key,
    concat('The plant''s own readings from ', since, ' to ', until, ' are ', shown(100 * mj / billed_mj), '% of its bills')
        as citation
from compared
where billed_mj > 0 and gap_mj > rounding_of(billed_mj)
