-- One row for each adjustment that gains what another loses on the same records, as when a bill finds its job.
-- form: view
with changes_by_lot as (
    select
        lot, method, month, side, coalesce(first_record_id, record_id) as record,
        exact_sum(if(side = 'baseline', kg_co2e, -kg_co2e)) as change_kg
    from (from entries semi join (from lots where kind = 'adjustment') using (lot))
    left join first_records using (record_id)
    group by all
),

records as (
    select
        method, month, side, record, exact_sum(greatest(change_kg, 0)) as gain_kg,
        exact_sum(greatest(-change_kg, 0)) as loss_kg
    from changes_by_lot
    group by all
)

select lot, exact_sum(change_kg / gain_kg * least(gain_kg, loss_kg)) as moved_kg
from changes_by_lot
join records using (method, month, side, record)
where gain_kg > 0 and loss_kg > 0
group by lot
