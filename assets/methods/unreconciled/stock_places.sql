-- One row for each job that recycles in place. It has a stock of its own; all other stock is a plant's.
select distinct job, 'job ' || job as place
from batches
left join (select job, process from jobs) using (job)
where is_credited_mix(mix) and not is_hot(mix) and job is not null
    and coalesce(process != 'ccpr', plant is null)
