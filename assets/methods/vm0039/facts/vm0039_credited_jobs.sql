-- One row for each job with credited tonnes, and the row that a finding on the whole job points to.
select
    job, process, vm0039_jobs.plant, tonnes, coalesce(vm0039_jobs.record_id, min(batches.record_id)) as record_id
from vm0039_jobs
join batches using (job)
where tonnes > 0 and is_vm0039_mix(mix)
group by job, process, vm0039_jobs.plant, tonnes, vm0039_jobs.record_id
