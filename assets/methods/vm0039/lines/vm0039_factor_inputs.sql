-- One row for each record that such a factor was worked out from.
select key, record_id, row from vm0039_job_factors
