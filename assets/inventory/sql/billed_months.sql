-- One row for each bill and month.
select
    record_id, row, plant, month_of(day) as month, year(day) as year, energy, unit, is_purchase, estimated, is_heater,
    min(day) as date, exact_sum(quantity) as quantity, exact_sum(mmbtu) as mmbtu
from billed_days
group by all
