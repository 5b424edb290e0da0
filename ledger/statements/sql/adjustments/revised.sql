-- One row for each record that came, changed or went since the statement before.
with new_changes as (
    from (from changes where run = this_run())
    anti join (from changes where run < this_run()) using (action, old_record_id)
),

events as (
    select old_record_id as record_id, old_row as row, if(action = 'corrected', 'superseded', action) as change
    from new_changes
    union
    select new_record_id, new_row, 'corrected' from new_changes where new_record_id is not null
),

known as (
    select events.*, coalesce(first_record_id, record_id) as first_record_id
    from events
    left join first_records using (record_id)
)

from known
union all by name
select distinct record_id, row, 'added' as change, first_record_id
from (from bearing where run = this_run())
anti join known using (first_record_id)
anti join (from bearing where run < this_run()) using (first_record_id)
where source_of(record_id) not in (select source_id from sources where run < this_run())
