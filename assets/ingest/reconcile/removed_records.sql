-- One row for each record that a new version of its file no longer has: within that version's dates, or wherever
-- a person said that it replaces the file.
with standing as (
    from candidates anti join withdrawn_records using (record_id) anti join retyped_records using (record_id)
),

spans as (
    select file, kind, upload, min(day) as first_day, max(day) as last_day, count(identity) as identities
    from standing
    group by all
),

appearances as (
    select
        file, kind, identity, upload,
        lead(upload) over by_identity as next_upload,
        max(upload) over (partition by file, identity) as last_upload
    from (select distinct file, kind, identity, upload from standing where identity is not null)
    window by_identity as (partition by file, identity order by upload)
),

versions as (
    select file, kind, upload, unnest([next_upload, last_upload]) as later
    from appearances
    where next_upload is not null
    union
    -- A file with no readable identity cannot share one: the next file at its path is its mend.
    select file, kind, upload, lead(upload) over (partition by file, kind order by upload)
    from spans
    qualify identities = 0
),

last_seen as (
    select standing.*, coalesce(appearances.last_upload, standing.upload) as last_upload
    from standing
    left join appearances using (file, identity, upload)
),

gone as (
    select last_seen.record_id, versions.later as by_upload
    from last_seen
    join versions
        on (versions.file, versions.kind, versions.upload) = (last_seen.file, last_seen.kind, last_seen.last_upload)
    join spans on (spans.file, spans.kind, spans.upload) = (versions.file, versions.kind, versions.later)
    where last_seen.day between spans.first_day and spans.last_day
        or (last_seen.day is null and last_seen.identity is null)
    union all
    select record_id, by_upload
    from standing as old
    join supersessions using (upload)
    where action = 'replace'
        and not exists (from candidates as new where new.upload = by_upload and new.identity = old.identity)
)

select record_id, 'removed' as reason, min(by_upload) as by_upload from gone group by record_id
