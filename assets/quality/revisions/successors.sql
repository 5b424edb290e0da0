-- One row for each record that a new version dropped, and the row that it added in its place: the same record with
-- another number or a mended date. That is a correction, though the identities differ.
with removed as (
    select old_record_id as record_id, old_file as file, old_upload, by_upload as upload
    from changes
    where action = 'removed'
),

versions as (
    select record_id, kind, file, upload, identity, content, day
    from candidates
    where identity is not null and file in (select file from removed)
),

added as (
    select record_id, file, upload
    from versions
    semi join removed using (file, upload)
    semi join (select identity, min(upload) as upload from candidates group by identity) using (identity, upload)
    where record_id not in (select record_id from dropped where reason in ('withdrawn', 'duplicate'))
),

numbered as (
    select
        side.*, kind, identity, day,
        lower(json_extract(content, ['plant', 'job', 'mix', 'leg', 'material', 'energy', 'type', 'pollutant', 'item'])
            ::varchar) as what,
        row_number() over (partition by side.upload, side.file, old_upload is null, what, day order by record_id) as turn
    from (from removed union all by name from added) as side
    join versions using (record_id)
),

pairs as (
    select
        old.record_id as old_record_id, new.record_id as new_record_id, new.identity as new_identity,
        abs(old.day - new.day) as days_apart
    from (from numbered where old_upload is not null) as old
    join (from numbered where old_upload is null) as new using (upload, file, kind, what, turn)
    join (select file, upload, max(day) as last_day from versions group by all) as earlier
        on (earlier.file, earlier.upload) = (old.file, old.old_upload)
    -- Other kinds only emit, so a dropped row shows as a gain anyway. Rows well past the earlier dates are new.
    where days_apart = 0 or (
        kind in ('production', 'utility_bills', 'stack_tests') and (new.day <= last_day or days_apart <= 3)
    )
)

select old_record_id, new_record_id, new_identity
from pairs
qualify row_number() over (partition by old_record_id order by days_apart, new_record_id) = 1
    and row_number() over (partition by new_record_id order by days_apart, old_record_id) = 1
