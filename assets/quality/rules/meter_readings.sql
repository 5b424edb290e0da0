-- title: Bills agree with the plant's own meter readings
-- clause: VM0039 sections 8.2.1 and 8.3; Alberta protocol section 2.6.1 c
-- examines: meter_readings
-- waivable: yes
-- follows: utility_bills
with steps as (
    select
        record_id, plant, energy, unit, mj_per_unit, lower(meter) as meter, date, lag(date) over in_time as since,
        (reading - lag(reading) over in_time) * multiplier as read_quantity
    from meter_readings
    join heat_contents using (energy, unit)
    where reading is not null and date is not null
    window in_time as (partition by plant, energy, lower(meter), unit order by date, record_id)
),

billed as (
    select
        step.*, min(supply.record_id) as bill_id,
        -- A bill that shares its end date with the next runs from reading day to reading day.
        bool_and(bills."end" <= date and first_day - (bills."end" = supply.last_day)::integer >= since) as is_aligned,
        min(first_day) <= since + 1 and max(bills."end") >= date and sum(days) >= date - since as is_covered,
        exact_sum(mj) / mj_per_unit as whole_bills,
        exact_sum(mj * (least(supply.last_day, date) - greatest(first_day - 1, since)) / days) / mj_per_unit as by_day,
        case when is_aligned then whole_bills else by_day end as billed_quantity
    from steps as step
    join supplies as supply
        on supply.plant = step.plant and supply.energy = step.energy and coalesce(supply.meter = step.meter, true)
    join bills on bills.record_id = supply.record_id
    where bills."end" > since and first_day - (bills."end" = supply.last_day)::integer < date and read_quantity >= 0
    group by step.record_id, step.plant, step.energy, step.unit, mj_per_unit, step.meter, date, since, read_quantity
)

select
    bill_id as record_id, json_array(plant, energy, meter, date)::varchar as subject,
    case
        when read_quantity > whole_bills and severity_of(read_quantity - whole_bills, read_quantity) is not null
            then severity_of(read_quantity - whole_bills, read_quantity)
        when is_aligned then warning_of(whole_bills - read_quantity, read_quantity)
        when date - since >= 28 and read_quantity / by_day not between low('unaligned_readings') and high('unaligned_readings')
            then 'warn'
    end as severity,
    concat(
        'From ', since, ' to ', date, ' the plant''s own readings show ', shown(read_quantity), ' ', unit, ' of ',
        words(energy), ', but the bills come to ', shown(billed_quantity),
        '. Check the bill, the readings and their multiplier.'
    ) as message
from billed
where is_covered
