-- One row for each upload after $last: how many of its rows were on record already, and how many correct one.
with told as (
    select unnest([record_id, by_record]) as record_id, reason in ('repeated', 'duplicate') as is_same
    from dropped
    where reason in ('repeated', 'duplicate') or by_record is not null
),

rows as (
    select record_id, bool_and(is_same) as is_same from told where upload_of(record_id) > $last group by record_id
)

select upload_of(record_id) as upload, count_if(is_same)::bigint as same, count_if(not is_same)::bigint as changed
from rows
group by all
