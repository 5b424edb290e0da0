-- One row for each project emission that a credit bears. Those with no credit unit are deducted in full.
-- form: view
with uncredited_days as (
    select distinct job, date from batches where is_vm0039_mix(mix) and not in_period
),

on_a_job as (
    select activity.* replace (vm0039_jobs.job as job), 1.0::double as share
    from (from vm0039_activity anti join uncredited_days using (job, date)) as activity
    left join vm0039_jobs using (job)
    where activity.job is not null and coalesce(item not in ('hma', 'wma'), true) and case
        when vm0039_jobs.job is not null then not is_outside_period
        else activity.job not in (select job from hot_jobs) and in_period(date) and exists (from vm0039_jobs)
    end
),

shared as (
    select activity.* replace (shares.job as job), coalesce(shares.share, 1) as share
    from vm0039_activity as activity
    left join vm0039_shares as shares using (plant, pool, month)
    where activity.job is null and pool is distinct from 'fuel' and case
        when shares.taken is not null then shares.taken and (in_period(date) or pool like 'material.%')
        else in_period(date) and (
            activity.plant in (from vm0039_plants)
            or (coalesce(activity.plant not in (select plant from plants), true) and exists (from vm0039_jobs))
        )
    end
)

from on_a_job
union all by name from shared
union all by name select *, 1.0::double as share from vm0039_materials where is_vm0039_mix(mix) and in_period
