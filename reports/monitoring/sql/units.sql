-- One row for each job or plant-month with a line in the period. Lines that belong to none have no credit_unit.
select
    method, credit_unit, bool_or(is_held) as held,
    coalesce(exact_sum(case side when 'baseline' then kg_co2e end), 0) / 1000 as baseline_t,
    coalesce(exact_sum(case side when 'project' then kg_co2e end), 0) / 1000 as project_t,
    exact_sum(reduction_kg) / 1000 as reduction_t,
    coalesce(exact_sum(case when counts then reduction_kg end), 0) / 1000 as creditable_t,
    bool_or(basis = 'contingency') as uses_contingency
from period_lines
group by method, credit_unit
order by method, credit_unit nulls last
