-- One row for each fuel of the baseline years: how much, for each tonne, was billed beyond the plant's own readings.
with rates as (
    select
        plant, energy, history.unit, exact_sum(quantity * difference.value) / history_t as value,
        list(distinct difference.key) as difference_keys
    from seam_fuel_history as history
    join (from bill_differences where side = 'baseline') as difference using (record_id)
    join seam_recipes using (plant)
    where history_t > 0
    group by plant, energy, history.unit, history_t
)

select
    *, concat('baseline ', energy, ' (', unit, ') beyond the readings of plant ', plant) as name,
    derived_key(name, value) as key
from rates
