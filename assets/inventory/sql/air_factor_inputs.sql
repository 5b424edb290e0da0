-- One row for each record that a factor was worked out from.
-- form: file
select distinct key, record.record_id, record.row
from (
    select key, unnest(records) as record from test_means
    union all
    select key, unnest(list_append(bills, {'record_id': record_id, 'row': row}))
    from compared_rows
    join warm_years using (plant, year)
    where route = 'metered'
)
