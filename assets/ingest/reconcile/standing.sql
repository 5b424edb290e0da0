-- One row for each candidate that was not withdrawn, removed or replaced, and the first row of its file that is like
-- it. Within one file, identical rows count once, unless the kind says that they all count.
select
    *, case when identity is null or repeats_count then record_id
        else min(record_id) over (partition by upload, file, identity, lower(content), repeats_count)
    end as first_alike
from candidates
anti join withdrawn_records using (record_id)
anti join removed_records using (record_id)
anti join replaced_estimates using (record_id)
