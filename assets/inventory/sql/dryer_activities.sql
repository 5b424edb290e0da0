-- One row for each production record and each rate that prices its drying by the tonne.
-- form: view

-- AP-42's whole table, for each fuel's share of the heat.
select
    record_id, row, date, plant, source, energy as item, scc as category_code, produced_t as quantity, 't' as unit,
    share as multiplier, if(is_billed, 'measured', 'default') as basis, rate, tested as skips
from dryer_rows
join processes using (plant, energy)
where source = 'dryer'

-- Its 1995 factors, for the share of production that the EEA's do not price.
union all by name
select
    record_id, row, date, plant, 'dryer' as source, energy as item, produced_t as quantity, 't' as unit,
    share as multiplier, if(is_billed, 'measured', 'default') as basis,
    'ap42.' || type || '.' || phase as rate, tested as skips
from dryer_rows
where type is not null and not uses_table and (phase = 'oil' or not is_billed or dryer_factors = 'ap42_1995')

-- Stack tests. Where each fuel is a process of its own, it takes its share.
union all by name
select
    record_id, row, date, plant, 'dryer' as source, mix as item, scc as category_code, produced_t as quantity,
    't' as unit, share as multiplier, 'measured' as basis, key as rate
from hot_rows
join test_choices using (plant, mix, year)
left join (
    select plant, year, scc, share from fuel_shares join processes using (plant, energy) where source = 'dryer'
) using (plant, year)
