-- One row for each candidate that was not withdrawn, removed or replaced, and the first row of its file that is like
-- it. Within one file, identical rows count once, unless the kind says that they all count.
with kept as (
    from candidates
    anti join withdrawn_records using (record_id)
    anti join retyped_records using (record_id)
    anti join removed_records using (record_id)
    anti join replaced_estimates using (record_id)
),

-- One of several rows that all count was corrected. It must not take the others' place too.
one_of_several as (
    select by_record as record_id
    from retyped_records
    join candidates as old using (record_id)
    semi join kept on (kept.upload, kept.identity) = (old.upload, old.identity) and old.repeats_count
),

told as (
    select * replace (case when record_id not in (from one_of_several) then identity end as identity) from kept
)

select
    *, case when identity is null or repeats_count then record_id
        else min(record_id) over (partition by upload, file, identity, lower(content), repeats_count)
    end as first_alike
from told
