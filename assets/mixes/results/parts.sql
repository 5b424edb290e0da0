-- One row for each design, stage and item. `has_gap`: some of its records have no factor.
select
    plant, design, stage, item, modifier, exact_sum(kg_per_t) as kg_per_t, count(kg_per_t) < count(*) as has_gap,
    exact_sum(if(basis = 'measured', coalesce(kg_per_t, 0), 0)) as measured_kg_per_t,
    list(distinct factors) filter (where factors is not null) as chains
from line_sums
group by plant, design, stage, item, modifier
order by plant, design, stage, item, modifier
