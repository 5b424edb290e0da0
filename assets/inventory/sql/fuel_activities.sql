-- One row for each amount of fuel and each rate: greenhouse gases, and the EEA's pollutants that nothing better gives.
-- form: view
with billed as (
    select
        record_id, row, date, plant, if(is_heater, 'heater', 'dryer') as source, energy, quantity, unit,
        if(estimated, 'estimated', 'measured') as basis,
        list_concat(tested, if(dryer_factors = 'ap42_1995', by_ap42, [])) as skips
    from billed_months
    left join dryer_years using (plant, year)
),

-- Production whose fuel is not on record burns the typical heat of its mix.
unbilled as (
    select
        record_id, row, date, plant, 'dryer' as source, energy, 'MMBtu' as unit, share as multiplier,
        produced_t * ratio('t', 'short_ton') * air_value(if(mix = 'wma', 'typical_heat.wma', 'typical_heat.hma')) as quantity,
        air_key(if(mix = 'wma', 'typical_heat.wma', 'typical_heat.hma')) as inputs,
        'default' as basis, 'No fuel on record: short tons x typical heat' as note, list_concat(tested, by_ap42) as skips
    from dryer_rows
    where not is_billed
)

select
    burnt.* exclude (energy), energy as item, scc as category_code,
    unnest(if(uses_table, ['fuel.' || energy], ['fuel.' || energy, 'eea.' || energy])) as rate
from (from billed union all by name from unbilled) as burnt
join sites using (plant)
left join processes using (plant, source, energy)
