-- One row for each method and month with a line in the period.
select
    method, strftime(month, '%Y-%m') as month,
    coalesce(exact_sum(case side when 'baseline' then kg_co2e end), 0) / 1000 as baseline_t,
    coalesce(exact_sum(case side when 'project' then kg_co2e end), 0) / 1000 as project_t,
    exact_sum(reduction_kg) / 1000 as reduction_t,
    exact_sum(if(counts, reduction_kg, 0)) / 1000 as creditable_t,
    exact_sum(if(is_held and not counts, reduction_kg, 0)) / 1000 as held_t
from period_lines
group by all
order by method, month
