-- One row for each plant.
select credit_unit, plant, min(month) as first_month, max(month) as last_month, true as eligible
from line_totals
where method = 'reclaimed'
group by all
