-- One row for each line of a month that was closed before, in either run. A record's copies share one key.
-- form: view
select
    line.*,
    {
        'method': method, 'unit': credit_unit, 'job': job, 'month': month, 'side': side, 'gas': gas,
        'record': coalesce(first_record_id, record_id)
    } as line_key
from counted_lines as line
left join first_records using (record_id)
where month <= closed_before()
