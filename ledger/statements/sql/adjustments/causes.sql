-- One row for each adjustment and each record that caused it.
with own as (
    select distinct lot, revised.record_id, revised.row, change
    from adjusted
    join bearing on (bearing.method, bearing.vintage) = (adjusted.method, adjusted.vintage)
        and bearing.credit_unit is not distinct from adjusted.credit_unit
    join revised using (first_record_id)
),

-- Where the lines of unchanged records moved, a change in the plant's production has shared them out anew.
reshared as (
    select distinct lot, entries.plant
    from (from entries semi join (from adjusted where verdict is null) using (lot)) as entries
    left join first_records using (record_id)
    where coalesce(first_record_id, record_id) not in (select first_record_id from revised)
),

production as (
    select distinct plant, revised.record_id, revised.row, change
    from bearing
    join revised using (first_record_id)
    where source_of(revised.record_id) in (select source_id from sources where kind = 'production')
)

from own
union
select lot, record_id, row, change from reshared join production using (plant)
union
select lot, finding_rows.record_id, finding_rows.row, 'finding'
from adjusted
join holds using (method, credit_unit)
join finding_rows on (finding_rows.run, finding_rows.id) = (this_run(), holds.id)
where verdict = 'held' and record_id is not null
