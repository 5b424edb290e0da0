-- One row for each record that a decision withdrew. A withdrawn row stays so in other versions of its file.
with named as (
    select candidates.*, decisions.row is not null as is_single_row
    from candidates
    join decisions on decisions.action = 'withdraw' and decisions.upload = candidates.upload
    where decisions.row is null
        or (decisions.file, decisions.sheet, decisions.row)
            is not distinct from (candidates.file, candidates.sheet, candidates.row)
)

select record_id, 'withdrawn' as reason, null::bigint as by_upload, null::bigint as by_record
from named
union
select copy.record_id, 'withdrawn', null, null
from candidates as copy
join named on named.is_single_row and (named.file, named.content) = (copy.file, copy.content)
where copy.upload != named.upload and not copy.repeats_count
