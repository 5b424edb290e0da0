-- title: No day of a baseline year is billed twice
-- clause: Alberta protocol Table 2.4, B11
-- examines: utility_bills
-- waivable: no
with billed as (
    select *, record_id in (select record_id from supplies where is_reading) as is_reading
    from seam_fuel_history
    where is_reading or record_id not in (select record_id from bills where is_delivery)
),

days as (
    select
        *, count(*) over (partition by plant, energy, lower(meter), day) > 1
            -- A tank count covers all of the plant's use of its fuel, and a bill with no meter could be any meter's.
            or (count(*) over same_fuel > 1 and bool_or(meter = 'stock count' or meter is null) over same_fuel)
            as is_doubled
    from billed
    window same_fuel as (partition by plant, energy, day)
    -- Daily readings overlap a bill of several days, but not one another. The finding is on that bill.
    qualify not is_reading
)

select
    record_id, json_array(plant, energy, year(min(day)))::varchar as subject,
    case when bool_or(is_doubled) then 'block' end as severity,
    concat(
        'This ', words(energy), ' record overlaps another from ', min(day) filter (where is_doubled), ' to ',
        max(day) filter (where is_doubled),
        ', which would raise the baseline. Correct the dates or the meter, or withdraw one.'
    ) as message
from days
group by record_id, plant, energy
