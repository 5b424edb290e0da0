-- One row for each record and each thing that AP-42's whole table assumes of it or leaves out.
-- form: view
with made as (
    select plant, year, record_id, energy, share, tested, control from dryer_rows join sites using (plant, uses_table)
    where uses_table
)

select plant, year, record_id, unnest(list_filter([
    if(control is null, 'control_assumed', null),
    if(control != 'fabric_filter', 'control_stand_in', null),
    if(energy in ('propane', 'gasoline'), 'fuel_stand_in', null),
    if(share < 1, 'two_fuels', null),
    if(list_contains(list_transform(tested, lambda name: left(name, 2)), 'pm'), 'pm_part_tested', null),
    if(plant not in (select plant from billed_months where is_heater), 'no_heater', null)
], lambda topic: topic is not null)) as topic
from made
union all
select plant, year, record_id, 'no_type' from dryer_rows where dryer_factors = 'ap42' and not uses_table
union all
select plant, year, record_id, 'gas_no_production'
from fuel_months
anti join plant_years using (plant, year)
join sites using (plant)
where uses_table and energy in (select energy from fuels where phase = 'gas')
union all
select plant, year, record_id, 'heater_fuel'
from billed_months
anti join (from processes where source = 'heater') using (plant, energy)
where is_heater
