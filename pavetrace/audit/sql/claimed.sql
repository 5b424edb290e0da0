-- One row for each ticket, and each production row with a baseline, whose lines count in the months after $after.
select distinct record_id, upload_of(record_id) as upload, source_id, credit_unit
from counted_lines
join sources on source_id = source_of(record_id)
where strftime(month, '%Y-%m') > $after and (kind = 'manifests' or (kind = 'production' and side = 'baseline'))
