-- One row for each record that was typed and not uploaded.
select record_id
from (
    select record_id from jobs
    union all select record_id from production
    union all select record_id from manifests
    union all select record_id from utility_bills
    union all select record_id from equipment_logs
    union all select record_id from stock_counts
    union all select record_id from stack_tests
)
where source_of(record_id) in (select source_id from sources where file like 'typed/%')
