-- One row for each credit unit that would bear a surplus, but for uncredited mix or a closing count.
with draws as (
    select place, material, plant, job, month, exact_sum(mass_t) as mass_t, min(record_id) as record_id
    from stock_draws
    where is_credited
    group by all
),

priced as (
    select method, credit_unit, draws.*, exact_sum(kg_co2e) / 1000 / mass_t as t_per_t
    from draws
    join line_totals as line
        on (line.plant, line.job, line.month, item) is not distinct from (draws.plant, draws.job, draws.month, material)
    where side = 'project' and unit = 'kg' and source != 'unreconciled' and method != 'footprint' and mass_t > 0
    group by method, credit_unit, place, material, draws.plant, draws.job, draws.month, mass_t, record_id
),

shared as (
    select *, mass_t / sum(mass_t) over (partition by place, material, month) as share from priced
),

counts as (
    select 'plant ' || plant as place, item as material, record_id, "end", closing
    from stock_uses
    where is_stocked(item) and used is not null
    qualify row_number() over (partition by plant, item order by "end" desc, record_id) = 1
)

select
    method, credit_unit, 'surplus_left_to_uncredited_mix' as fact,
    concat(shown(exact_sum(uncharged_t * share)), ' t of ', material) as value, min(record_id) as record_id,
    exact_sum(uncharged_t * share * t_per_t) as at_stake_t, false as needs_document
from shared
join stock_surpluses using (place, material, month)
group by method, credit_unit, material
union all
select
    method, credit_unit, 'stock_count', concat(shown(closing), ' t of ', material), counts.record_id,
    closing * share * t_per_t, true
from shared
join counts using (place, material)
window same_stock as (partition by place, material)
qualify month = coalesce(max(case when month <= "end" then month end) over same_stock, min(month) over same_stock)
