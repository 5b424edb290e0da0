-- One row for each job that a fault in each scope could change.
-- form: view
with relevant as (
    select
        * replace (case when plant in (select plant from plants) then plant end as plant),
        pool_of(kind, item, leg, plant) as pool,
        -- Hot mix takes its share of the plant's records, whichever job it is for.
        coalesce(kind = 'production' and is_hot(item), false) as is_hot_production
    from scopes
    where coalesce(kind in ('jobs', 'production', 'manifests', 'utility_bills', 'equipment_logs', 'hour_meters'), true)
        and pool is distinct from 'fuel'
        and not coalesce(kind = 'manifests' and (item in ('hma', 'wma') or (item = 'seam' and leg = 'to_site')), false)
        and not (is_hot_production and plant is null)
),

job_plants as (
    select job, plant from vm0039_jobs union select job, plant from batches where is_vm0039_mix(mix)
),

on_a_job as (
    select scope_id, job from relevant semi join vm0039_jobs using (job) where not is_hot_production
),

on_no_job as (
    from relevant
    where is_hot_production or job is null or not (
        job in (select job from vm0039_jobs) or job in (select job from hot_jobs) or kind = 'jobs'
    )
),

routed as (
    select scope.scope_id, shares.job
    from on_no_job as scope
    join vm0039_shares as shares
        on (shares.plant, shares.pool) = (scope.plant, scope.pool)
        and shares.month between scope.first_month and scope.last_month
    where scope.job is null or scope.is_hot_production
),

-- Where the taker is unknown: every job of the plant, within a month of the record.
nearby as (
    select scope.scope_id, job.job
    from (from on_no_job anti join routed using (scope_id)) as scope
    join job_plants on scope.plant is null or job_plants.plant = scope.plant
        or (job_plants.plant is null and scope.job is not null)
    join vm0039_jobs as job on job.job = job_plants.job
    where scope.first_month is null or scope.last_month is null or job.first_date is null or (
        not scope.is_hot_production
        and month_of(job.first_date) <= scope.last_month + interval 1 month
        and month_of(job.last_date) >= scope.first_month - interval 1 month
    )
),

-- A record that no production has taken yet is a deduction, which the plant's latest jobs stand for.
latest as (
    select scope.scope_id, job.job
    from (from on_no_job anti join routed using (scope_id) anti join nearby using (scope_id)) as scope
    join job_plants on scope.plant is null or job_plants.plant = scope.plant
    join vm0039_jobs as job on job.job = job_plants.job
    where not scope.is_hot_production and scope.last_month >= month_of(setting('crediting_start'))
    qualify month_of(job.last_date) = max(month_of(job.last_date)) over (partition by scope.scope_id)
)

select distinct scope_id, job as credit_unit
from (from on_a_job union all from routed union all from nearby union all from latest)
semi join vm0039_intensities using (job)
