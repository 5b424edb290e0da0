-- One row for each record whose row was typed again with a correction, and for each copy of it in another upload.
with named as (
    select candidates.*, by_upload, row_number() over (partition by by_upload order by record_id) as turn
    from candidates
    join supersessions as typing on action = 'correct' and typing.upload = candidates.upload
        and (typing.file, typing.sheet, typing.row) is not distinct from (candidates.file, candidates.sheet, candidates.row)
),

typed as (
    select upload as by_upload, record_id as by_record, row_number() over (partition by upload order by record_id) as turn
    from candidates
    where upload in (select by_upload from named)
),

pairs as (
    from named join typed using (by_upload, turn)
),

with_copies as (
    select record_id, 'retyped' as reason, by_upload, by_record from pairs
    union all
    select copy.record_id, 'repeated', by_upload, by_record
    from candidates as copy
    join pairs on (pairs.kind, pairs.content) = (copy.kind, copy.content)
    -- Where equal rows all count, only the same row of another version is a copy.
    where (not copy.repeats_count or (copy.file, copy.row) = (pairs.file, pairs.row))
        and copy.upload not in (select by_upload from named)
)

from with_copies
anti join withdrawn_records using (record_id)
qualify row_number() over (partition by record_id order by reason desc, by_upload) = 1
