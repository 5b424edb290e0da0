-- One row for each method and month with a line.
select
    method, strftime(line_totals.month, '%Y-%m') as month,
    coalesce(exact_sum(case side when 'baseline' then kg_co2e end), 0) / 1000 as baseline_t,
    coalesce(exact_sum(case side when 'project' then kg_co2e end), 0) / 1000 as project_t,
    exact_sum(reduction_kg) / 1000 as reduction_t,
    coalesce(exact_sum(case when counts is not false or month < held_from then reduction_kg end), 0) / 1000 as creditable_t,
    coalesce(exact_sum(case when held and not counts and coalesce(month >= held_from, true) then reduction_kg end), 0) / 1000 as held_t
from line_totals
left join units using (method, credit_unit)
where method != 'footprint'
group by all
order by method, month
