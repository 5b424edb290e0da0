-- One row for each record of the jobs file that counts. It makes no line, but its job's lines rest on it.
select job, record_id, row from jobs where job is not null
