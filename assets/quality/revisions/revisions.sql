-- One row for each record that a correction, a new version or a void took out, where no reason is on record.
with voided as (
    select record_id, identity, upload_of(record_id) as upload
    from voided_tickets
),

events as (
    select
        kind, case when old_record_id not in (select record_id from dropped where reason = 'retyped') then identity end
            as identity,
        by_upload, old_upload, old_record_id,
        coalesce(changes.new_record_id, successors.new_record_id) as new_record_id, new_identity
    from changes
    left join (select *, 'removed' as action from successors) as successors using (old_record_id, action)
    where action in ('corrected', 'removed')
        and old_record_id not in (select record_id from read_manifests where void)
    union all
    select 'manifests', identity, upload, upload, record_id, null, null
    from voided
    where identity not in (select identity from changes where action = 'corrected')
),

judged as (
    select
        events.*, upload.sha256 as subject, upload.upload_file as file,
        left(md5('generous_revision:' || upload.sha256), 10) in (select finding from decisions where action = 'waive')
            as is_explained
    from events
    join (select distinct upload, sha256, upload_file from sources) as upload on upload.upload = by_upload
),

unexplained as (
    from judged
    window same_record as (partition by coalesce(identity, old_record_id::varchar))
    qualify by_upload > coalesce(max(by_upload) filter (where is_explained) over same_record, 0)
)

select
    *, old_upload = min(old_upload) over (partition by coalesce(identity, old_record_id::varchar))
        and coalesce(identity not in (select new_identity from unexplained where new_identity is not null), true)
        and old_record_id not in (select new_record_id from unexplained where new_record_id is not null)
        as is_earliest
from unexplained
