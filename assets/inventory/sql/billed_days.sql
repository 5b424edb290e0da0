-- One row for each day of each bill for a dryer's or a heater's fuel. A cold plant has neither.
select
    record_id, row, sites.plant, day, energy, unit, quantity, quantity * fuels.mmbtu as mmbtu, is_purchase, estimated,
    uses_table and (list_contains(heater_fuels, energy) or coalesce(meter ilike '%heater%', false)) as is_heater
from energy_days
join fuels using (energy, unit)
join sites on sites.plant = coalesce(energy_days.plant, '')
where quantity is not null and (is_heater or list_contains(burner_fuels, energy))
    and (not is_cold_plant or sites.plant in (select plant from hot_rows))
