-- One row for each record that stands in the place of a revised one.
-- A file that replaces another may share no identity with it, so there the day tells.
with replaced_days as (
    select distinct revisions.by_upload as upload, old.kind, old.day
    from revisions
    semi join (from supersessions where action = 'replace') using (by_upload)
    join candidates as old on old.record_id = old_record_id
    where new_record_id is null
        and old_record_id not in (select record_id from problems where record_id is not null and not waivable)
),

newly_told as (
    from candidates qualify identity is null or upload = min(upload) over (partition by identity)
)

select record_id from candidates
anti join dropped using (record_id)
where identity in (select unnest([identity, new_identity]) from revisions)
    or record_id in (select new_record_id from revisions)
    or record_id in (
        select record_id from newly_told as new
        semi join replaced_days as old on (old.upload, old.kind, old.day) is not distinct from (new.upload, new.kind, new.day)
    )
