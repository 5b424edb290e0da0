-- One row for each record of a kind that another record or a decision may set aside. Most records are not here.
with repeated_hashes as (
    -- The hash only narrows the search: identities are then compared in full.
    select hash({identity}) as identity_hash from read_{kind} group by all having count(*) > 1
),

picked as (
    select *
    from read_{kind}
    where hash({identity}) in (from repeated_hashes)
        or upload_of(record_id) in (from revised_uploads)
        or {is_estimate}
),

described as (
    select
        record_id, row,
        case when {has_identity} then json_array({kind_name}, {identity})::varchar end as identity,
        {content} as content, {day} as day,
        coalesce({repeats_count}, false) as repeats_count, coalesce({is_estimate}, false) as is_estimate
    from picked
)

select record_id, kind, upload, batch, file, sheet, row, identity, content, day, repeats_count, is_estimate
from described
join sources on sources.source_id = source_of(record_id)
