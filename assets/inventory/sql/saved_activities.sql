-- One row for each production record of warm mix, fuel and rate: the heat that was not burnt.
-- form: view
select
    record_id, row, date, plant, 'warm_mix' as source, energy as item, saved_mmbtu as quantity, 'MMBtu' as unit,
    share as multiplier, if(route = 'metered', 'measured', 'estimated') as basis, note, inputs,
    null::varchar as county, null::varchar as category_code, null::varchar[] as skips,
    unnest(['fuel.' || energy, 'eea.' || energy]) as rate
from warm_rows
join fuel_shares using (plant, year)
