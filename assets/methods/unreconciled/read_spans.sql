-- One row for each year of a plant's own readings of a meter, as far as bills reach: the heat or power read.
with billed as (
    select plant, energy, lower(meter) as meter, min(start) as first_day, max("end") as last_day
    from bills where not is_delivery group by all
),

steps as (
    select
        record_id, row, plant, energy, lower(meter) as meter, date, lag(date) over in_time as since,
        (reading - lag(reading) over in_time) * multiplier * mj_per_unit as mj
    from meter_readings
    join heat_contents using (energy, unit)
    where reading is not null and date is not null and setting('edition') > 1
    window in_time as (partition by plant, energy, lower(meter), unit order by date, record_id)
)

select
    plant, energy, meter, year(date - 1) as year, min(since) as since, max(date) as until, exact_sum(mj) as mj,
    list({'record_id': record_id, 'row': row}) as readings
from steps
where mj is not null and exists (
    from billed
    where (billed.plant, billed.energy) = (steps.plant, steps.energy) and coalesce(billed.meter = steps.meter, true)
        and first_day <= since + 1 and last_day >= date - 1
)
group by all
-- A register that fell was replaced or misread, and says nothing.
having min(mj) >= 0
