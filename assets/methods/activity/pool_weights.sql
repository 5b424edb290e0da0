-- One row for each production's claim on each pool of records with no job.
with claims as (
    select plant, month, job, mix, in_period, 'material.' || material as pool, mass_t as weight from material_uses
    union all
    select
        plant, month, job, mix, in_period,
        unnest(['tonnes', 'electricity', 'mix.' || mix, case when is_hot(mix) then 'fuel' end]), produced_t
    from batches
)

select plant, month, job, mix, in_period, pool, exact_sum(weight) as weight
from claims
where weight > 0 and pool is not null and month is not null and plant is not null
group by all
