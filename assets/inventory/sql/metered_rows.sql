-- One row for each production record whose fuel was metered in a period of that mix alone.
select hot_rows.*, mmbtu_per_t * ratio('short_ton', 't') as mmbtu_per_short_ton, bills
from hot_rows
join metered_days using (plant, date, mix)
