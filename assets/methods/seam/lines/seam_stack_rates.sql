-- One row for each plant, year of SEAM production, gas and side: kg for each tonne of mix.
with yearly as (
    select plant, gas, year, exact_sum(kg_per_t * 1e6) / 1e6 / count(*) as rate
    from seam_stack_tests where side = 'project' group by all
),

former as (
    select plant, gas, exact_sum(kg_per_t * 1e6) / 1e6 / count(*) as rate
    from seam_stack_tests where side = 'baseline' group by all
),

needed as (
    select distinct plant, year(date) as year, unnest(['co2', 'ch4']) as gas
    from seam_batches join seam_plants using (plant)
    where fuel_method = 'metered' and stack = 'mixer'
),

found as (
    select
        needed.*, former.rate as baseline_rate, before.year = needed.year as was_tested,
        case when was_tested then before.rate
            else before.rate + (after.rate - before.rate) * (needed.year - before.year) / (after.year - before.year)
        end as project_rate,
        (select max(rate) from yearly where (yearly.plant, yearly.gas) = (needed.plant, needed.gas)) as highest_rate,
        before.year as year_before, after.year as year_after
    from needed
    left join former using (plant, gas)
    asof left join yearly as before on before.plant = needed.plant and before.gas = needed.gas and before.year <= needed.year
    asof left join yearly as after on after.plant = needed.plant and after.gas = needed.gas and after.year >= needed.year
),

-- One gas missing on one side forfeits the whole stack credit, so that leaving out a poor result cannot pay.
judged as (
    select *, bool_and(baseline_rate + project_rate is not null) over (partition by plant, year) as is_complete
    from found
),

sides as (
    select
        *, unnest(['baseline', 'project']) as side,
        unnest([baseline_rate, case when is_complete then project_rate else greatest(baseline_rate, highest_rate) end])
            as value
    from judged
)

select
    plant, year, gas, side, value, is_complete, year_before, year_after,
    not is_complete or (side = 'project' and not was_tested) as is_contingency,
    concat(side, ' stack ', gas, ' of plant ', plant, ' for ', year) as name, derived_key(name, value) as key
from sides
