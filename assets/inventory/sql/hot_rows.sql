-- One row for each production record of hot or warm mix. '' stands for no plant.
select
    record_id, row, date, month, year(date) as year, coalesce(plant, '') as plant, mix, produced_t,
    moisture_pct, volatility_pct, mix_temp_c, usable_temp_f(mix_temp_c) as temp_f
from batches
where is_hot(mix) and date is not null and produced_t > 0
