-- One row for each proposal of an unconfirmed document, with the rows that it is evidence of. `verify` starts from these.
with matched as (
    select
        matches.source_id, number,
        list({'file': file, 'sha256': sha256, 'sheet': sheet, 'row': row} order by record_id) as matches
    from document_matches as matches
    join sources on sources.source_id = source_of(record_id)
    group by all
)

select
    file, sha256, proposals.* replace (first_date::varchar as first_date, last_date::varchar as last_date),
    coalesce(matches, []) as matches
from proposals
join sources using (source_id)
left join matched using (source_id, number)
order by source_id, number
