-- One row for each record that such a factor was worked out from.
select unnest([bitumen_factor, aggregate_factor]) as key, record_id, row
from seam_recipes join seam_history using (plant) where from_records
union select key, record_id, row from seam_fuel_rates join seam_history using (plant)
union select key, record_id, row from seam_fuel_rates join seam_fuel_history using (plant, energy, unit)
union select key, record_id, row from seam_thinner_jobs
union select key, record_id, row from seam_stock_doses
union
select key, record_id, row
from seam_stack_rates as rate
join seam_stack_tests as test using (plant, gas)
where key is not null and (
    (test.side = rate.side and (rate.side = 'baseline' or test.year in (year_before, year_after)))
    or (rate.side = 'project' and not is_complete)
)
union select key, record_id, row from seam_haul_scales join seam_hauls using (job, item) where key is not null
union
select scale.key, record_id, row from seam_haul_scales as scale join seam_thinner_jobs using (job)
where scale.key is not null
union
select rate.key, input.record_id, input.row
from seam_unread_rates as rate
join unreconciled_factor_inputs as input on list_contains(difference_keys, input.key)
union
select key, record_id, row
from seam_cuts
join seam_loads as loads using (credit_unit)
join manifests as ticket
    on (ticket.date, ticket.plant, ticket.job, material, leg)
        is not distinct from (loads.date, loads.plant, loads.job, 'seam', 'to_site')
where cause = 'tickets' or (cause = 'unused' and disposition is not null)
