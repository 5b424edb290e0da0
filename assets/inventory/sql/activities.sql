-- One row for each amount that a rate prices: quantity x multiplier x the rate's factors is kg of each pollutant.
-- form: view
from fuel_activities
union all by name
from dryer_activities
union all by name
from handling_activities
union all by name
select
    record_id, row, date, plant, source, energy as item, scc as category_code, quantity, unit, rate,
    if(estimated, 'estimated', 'measured') as basis
from billed_months
join processes using (plant, energy)
where is_heater and source = 'heater'
union all by name
select
    record_id, row, date, '' as plant, county, 'evaporation' as source, grade as item, category_code, rate, inputs,
    asphalt_t as quantity, 't' as unit, if(has_own_distillate, distillate_pct / 100, 1) as multiplier,
    if(has_usual_pct, 'default', 'measured') as basis,
    case measure
        when 'volume' then 'Volume x density'
        when 'geometry' then format('{:.1f} short tons of mix x its asphalt share', mix_t * ratio('t', 'short_ton'))
    end as note
from asphalt_used
where asphalt_t is not null and rate is not null
