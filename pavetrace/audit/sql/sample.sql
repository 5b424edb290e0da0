-- One row for each ticket or bill drawn: of each kind, those whose hash with the seed comes first.
with records as (
    select record_id, row, exact_sum(kg_co2e) as kg_co2e from all_entries
    where statement = $statement and not reversal
    group by all
)

select kind, source_id, record_id, upload, file, sha256, sheet, row, kg_co2e
from records
join sources on source_id = source_of(record_id)
where kind in ('manifests', 'utility_bills')
qualify row_number() over (
    partition by kind order by sha256(concat_ws('|', $seed, sha256, file, coalesce(sheet, ''), row)), record_id
) <= $size
order by kind, record_id
