-- One row for each month of each bill or tank count.
-- form: file
select
    record_id, row, plant, energy, unit, is_purchase, estimated,
    min(day) as date, max(day) as last_day, exact_sum(quantity) as quantity
from energy_days
where quantity is not null and energy is not null and unit is not null
group by record_id, row, plant, energy, unit, is_purchase, estimated, month_of(day)
