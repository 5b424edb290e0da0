-- One row for each job: the cold mix that it made and hauled, on any date.
with loads as (
    from daily_loads where is_vm0039_mix(material) and leg = 'to_site'
),

hauled as (
    select job, net_t from loads
    union all
    select shares.job, net_t * share
    from loads
    join vm0039_shares as shares
        on shares.plant = loads.plant and shares.month = loads.month and pool = 'mix.' || material
    where loads.job is null
)

select job.*, made_t, coalesce(hauled_t, 0) as hauled_t
from vm0039_credited_jobs as job
join (select job, exact_sum(produced_t) as made_t from batches where is_vm0039_mix(mix) group by job) using (job)
left join (select job, exact_sum(net_t) as hauled_t from hauled group by job) using (job)
