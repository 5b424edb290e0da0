-- One row for each month of each spell in which `cover` is met, but not by one of the plant's meters.
-- takes: cover
with own_days as (
    select stand_ins.plant, stand_ins.energy, stand_ins.meter, day
    from stand_ins
    join billed_days as billed
        on billed.plant = stand_ins.plant and billed.energy = other_energy and billed.meter = other_meter
    union
    select plant, energy, meter, day from delivered_days join meters using (plant, energy)
),

days as (
    select
        meters.*, day, is_production, is_billed,
        case when day < first_day then 'before' when day > last_day then 'after' else 'between' end as edge,
        year(day) between year(first_day) and year(last_day) as in_its_years
    from query_table(cover)
    join meters using (plant, pool)
    where is_billed or is_delivered
),

judged as (
    select
        days.*, own.day as billed_until,
        case
            when edge = 'between' then case when is_production or is_piped then 'block' end
            when not is_billed and in_its_years and (is_production or (is_piped and edge = 'before')) then 'block'
            when not is_production or is_replaced then null
            when edge = 'after' and (in_its_years or not is_billed) then 'block'
            when in_its_years or (edge = 'after' and year(days.day) = year(last_day) + 1) then 'warn'
        end as severity
    from (select *, not in_its_years and (plant, year(day)) in (from years_on_deliveries) as is_replaced from days)
        as days
    asof left join own_days as own
        on own.plant = days.plant and own.energy = days.energy and own.meter = days.meter and own.day <= days.day
    where own.day is distinct from days.day
)

select
    case edge when 'before' then first_record else last_record end as record_id,
    json_array(plant, energy, meter, billed_until)::varchar as subject, severity,
    edge != 'between' or not is_piped as waivable,
    'utility_bills' as kind, plant, energy as item, min(day) as first_date, max(day) as last_date,
    billed_until + 1 as awaited_from,
    concat('Plant ', plant, ' has no bill of ', label, case edge
        when 'before' then concat(' before ', first_day) else concat(' for the days after ', billed_until)
    end, ', and its other bills cannot stand in. ', case
        when edge = 'between' then 'Upload the bill that is missing, with a quantity of 0 if nothing was used.'
        else 'Upload the bills. If this supply was not in use then, waive this finding.'
    end) as message
from judged
where severity is not null
group by plant, energy, meter, label, edge, is_piped, first_day, first_record, last_record, billed_until, severity,
    month_of(day)
