-- One row for each record that disagrees with another of its identity, with nothing to say which is right.
with disputed as (
    select identity, unnest(records) as record_id
    from tellings
    where counts
    qualify disagrees_with_itself or count(*) over (partition by identity) > 1
),

placed as (
    select identity, record_id, file, row, concat_ws(' ', file, sheet, 'row ' || row) as place
    from disputed
    join candidates using (identity, record_id)
)

select
    record_id, identity,
    'These rows are the same record with different values: '
    || array_to_string((list(place order by file, row, place) over same_identity)[:6], '; ')
    || '. Upload the right one again, or withdraw the wrong one. If they are separate, give each its own '
    || 'batch, ticket or invoice number.' as message
from placed
window same_identity as (partition by identity)
