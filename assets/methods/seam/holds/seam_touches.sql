-- One row for each plant's month that a fault in each scope could change.
-- form: view
with at_plant as (
    select
        scope.* exclude (plant), seam_plants.*,
        scope.first_month is null or scope.last_month is null as is_undated,
        len(list_filter(baseline_years, lambda y: y between year(scope.first_month) and year(scope.last_month))) > 0
            as in_baseline,
        coalesce(
            kind in ('utility_bills', 'stock_counts')
            and item not in ('electricity', 'bitumen', 'seam', 'emulsion', 'cement', 'lime', 'water')
            and not is_aggregate(item),
            true
        ) as may_be_fuel
    from scopes as scope
    join seam_plants on scope.plant is null or scope.plant = seam_plants.plant
        or scope.plant not in (select plant from plants)
),

job_months as (
    select distinct job, plant, month, is_thinner from seam_batches where job is not null
),

hot_months as (
    select distinct plant, month from pool_weights where pool = 'fuel'
),

pairs as (
    select
        scope.*, unit.credit_unit, unit.first_month as month,
        is_undated or in_baseline or month between scope.first_month and scope.last_month as in_time
    from at_plant as scope
    join seam_units as unit using (plant)
)

select distinct scope_id, credit_unit
from pairs
where case
    when kind is null then in_time or coalesce(job in (select job from job_months), false)
    when kind = 'production' then in_time and coalesce(
        item = 'seam' or (is_hot(item) and (fuel_method = 'metered' or in_baseline)), true
    )
    when kind = 'stock_counts' and not may_be_fuel then item in ('bitumen', 'seam') and in_time
    when kind in ('utility_bills', 'stock_counts') then may_be_fuel and fuel_method = 'metered' and (
        -- The fuel of a month with no hot mix is a deduction, which the year's production stands for.
        in_time or (
            year(month) between year(first_month) and year(last_month) and exists (
                from generate_series(first_month, last_month, interval 1 month) as spanned (start)
                where (plant, start::date) not in (select (plant, month) from hot_months)
            )
        )
    )
    when kind = 'stack_tests' then fuel_method = 'metered' and stack = 'mixer'
        and coalesce(item in ('co2', 'ch4', 'toc'), true)
    when kind in ('jobs', 'manifests') then exists (
        from job_months
        where (job_months.plant, job_months.month) = (pairs.plant, pairs.month)
            and (kind = 'jobs' or is_thinner)
            and (pairs.job is null or pairs.job = job_months.job or pairs.job not in (select job from batches where job is not null))
            and (kind = 'manifests' or pairs.job is null or pairs.job = job_months.job)
    )
end
