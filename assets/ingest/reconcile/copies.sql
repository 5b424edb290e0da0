-- One row for each record that several files tell of, with the first of them. Statements follow a record by it.
with told as (
    select unnest(records) as record_id, min(first_record) over (partition by identity) as first_record_id from tellings
)

select record_id, first_record_id, candidates.row
from told
join candidates using (record_id)
