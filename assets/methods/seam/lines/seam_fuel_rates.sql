-- One row for each fuel that a plant burned in its baseline years: how much for each tonne of hot mix (B11).
select
    plant, energy, unit, exact_sum(quantity) / history_t as value, bool_or(is_purchase) as is_purchase,
    concat('baseline ', energy, ' (', unit, ') of plant ', plant) as name, derived_key(name, value) as key
from seam_fuel_history
join seam_recipes using (plant)
where history_t > 0 and quantity is not null
group by plant, energy, unit, history_t
