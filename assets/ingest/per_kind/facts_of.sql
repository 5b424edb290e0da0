-- One row for each wanted record of a kind: what it can touch, and its values.
select record_id, row, {scope}, {content} as content
from read_{kind}
semi join query_table(wanted) using (record_id)
