-- One row for each record that such a factor was worked out from.
with others as (
    select key, record_id, row from seam_thinner_jobs
    union select key, record_id, row from seam_stock_doses
    union
    select key, record_id, row
    from seam_stack_rates as rate
    join seam_stack_tests as test using (plant, gas)
    where key is not null and (
        (test.side = rate.side and (rate.side = 'baseline' or test.year in (year_before, year_after)))
        or (rate.side = 'project' and not is_complete)
    )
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
)

from seam_factor_ratios
union all by name
from others anti join seam_factor_ratios using (key, record_id)
