-- One row for each job: the cold mix that it made and hauled, on any date.
select job.*, made_t, coalesce(hauled_t, 0) as hauled_t
from vm0039_credited_jobs as job
join (select job, exact_sum(produced_t) as made_t from batches where is_vm0039_mix(mix) group by job) using (job)
left join (select job, exact_sum(net_t) as hauled_t from vm0039_loads group by job) using (job)
