-- One row for each run of neighbouring rows among an adjustment's causes.
-- form: view
with placed as (
    select
        lot, change, file, sha256, sheet, row,
        row - dense_rank() over (partition by lot, change, source_id order by row) as span
    from causes
    join sources on sources.run = this_run() and source_id = source_of(record_id)
)

select lot, change, file, sha256, sheet, min(row) as row, max(row) as last_row
from placed
group by lot, change, file, sha256, sheet, span
union all
select distinct lot, 'finding', file, null, sheet, row, row
from adjusted
join holds using (method, credit_unit)
join finding_rows on (finding_rows.run, finding_rows.id) = (this_run(), holds.id)
where verdict = 'held' and record_id is null
