-- One row for each record that was corrected, replaced, removed or withdrawn, with its old and new values.
with events as (
    select record_id, if(reason = 'retyped', 'corrected', reason) as reason, by_upload, by_record
    from dropped
    where dropped.reason not in ('repeated', 'duplicate', 'corrected')
    union all
    select unnest(records), 'corrected', upload_of(next_record), next_record from tellings where was_corrected
)

select
    events.reason as action, old.kind, old.identity, events.by_upload,
    old.record_id as old_record_id, old.upload as old_upload, old.file as old_file, old.sheet as old_sheet,
    old.row as old_row, old.content as old_values,
    new.record_id as new_record_id, sources.file as new_file, sources.sheet as new_sheet,
    new.row as new_row, new.content as new_values
from events
join candidates as old using (record_id)
left join facts_of('replacements') as new on new.record_id = events.by_record
left join sources on sources.source_id = source_of(new.record_id)
-- A row that stood in several versions of its file is removed once.
qualify events.reason != 'removed' or old.upload = max(old.upload) over (partition by old.file, coalesce(old.identity, old.record_id::varchar))
