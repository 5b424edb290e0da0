-- One row for each row of each finding.
select distinct id, record_id, source_id, file, sheet, row from placed_flags where file is not null
