-- One row for each of their days of production.
select
    job, process, coalesce(batches.plant, job.plant) as plant, date, month, min(batches.record_id) as record_id
from batches
join vm0039_credited_jobs as job using (job)
where is_vm0039_mix(mix) and in_period and produced_t > 0
group by all
