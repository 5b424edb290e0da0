-- One row for each adjustment that gains what another loses on the same records, as when a bill finds its job.
create view moved as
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
group by lot;

-- One row for each adjustment whose every cause has its reason on record: a withdrawal, or a waived correction.
create view explained as
with reasons as (
    select unnest([old_record_id, new_record_id]) as record_id, position
    from (from changes where run = this_run()) as change
    left join (select distinct upload, sha256 from sources where run = this_run()) as revision
        on revision.upload = by_upload
    join decisions as decision on case change.action
        when 'withdrawn' then decision.action = 'withdraw' and decision.upload = upload_of(old_record_id)
            and coalesce(decision.row = old_row, true)
        else decision.action = 'waive' and finding = left(md5('generous_revision:' || revision.sha256), 10)
    end
)

select lot, list(distinct position order by position) as positions
from causes
left join reasons using (record_id)
group by lot
having count(position) = count(*);
