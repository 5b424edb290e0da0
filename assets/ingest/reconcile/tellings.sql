-- One row for each identity in each file: what that file tells of it.
with told as (
    select
        identity, upload, batch, file, min(record_id) as first_record, list(record_id) as records,
        md5(string_agg(lower(content), '' order by lower(content))) as signature,
        count(*) > 1 and not bool_and(repeats_count) as disagrees_with_itself
    from standing
    where identity is not null and record_id = first_alike
    group by identity, upload, batch, file
),

in_order as (
    select
        *,
        batch = max(batch) over (partition by identity) as is_latest,
        min(upload) over (partition by identity, file) as path_first_seen,
        lead(signature) over in_time as next_signature,
        lead(first_record) over in_time as next_record
    from told
    window in_time as (partition by identity order by upload, file)
    qualify count(*) over (partition by identity) > 1 or disagrees_with_itself
)

select
    *,
    -- Of equal tellings, the first file's newest version counts: its rows are those that the user sees.
    bool_or(is_latest) over alike
        and row_number() over (alike order by path_first_seen, upload desc, file) = 1 as counts,
    not is_latest and next_signature != signature as was_corrected
from in_order
window alike as (partition by identity, signature)
