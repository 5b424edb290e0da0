-- One row for each record's part in a factor that is a ratio of sums. The workbook works the factor out from these.
with recipes as (
    select seam_recipes.*, record_id, row, produced_t, if(produced_t > 0, coalesce(bitumen_t, 0), 0) as bitumen_t
    from seam_recipes join seam_history using (plant)
    where from_records
),

parts as (
    select bitumen_factor as key, record_id, row, 1000 * bitumen_t as numerator, produced_t as denominator from recipes
    union all select aggregate_factor, record_id, row, produced_t - bitumen_t, produced_t from recipes
    union all select key, record_id, row, null, produced_t from seam_fuel_rates join seam_history using (plant)
    union all
    select key, record_id, row, quantity, null from seam_fuel_rates join seam_fuel_history using (plant, energy, unit)
    union all
    select key, record_id, row, kg_per_t, 1
    from seam_stack_rates as rate
    join seam_stack_tests as test using (plant, gas, side)
    where key is not null and not is_contingency and (side = 'baseline' or test.year = rate.year)
    union all
    select key, record_id, row, null, net_t * share from seam_haul_scales join seam_hauls using (job, item)
    union all
    select scale.key, record_id, row, value * hauled_t, null
    from seam_haul_scales as scale join (select job, record_id, row from seam_thinner_jobs) using (job)
)

select
    key, record_id, row, exact_sum(numerator * 1e6) / 1e6 as numerator, exact_sum(denominator) as denominator
from parts
where key is not null
group by all
