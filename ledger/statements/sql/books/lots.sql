-- One row for each lot: a unit's entries of one kind in one year.
with signed as (
    select *, case when reversal then -kg_co2e else kg_co2e end as signed_kg from new_entries
),

totals as (
    select
        method, vintage, credit_unit, kind, count(*) as entries,
        strftime(min(month), '%Y-%m') as first_month, strftime(max(month), '%Y-%m') as last_month,
        exact_sum(case side when 'baseline' then signed_kg else 0 end) as baseline_kg,
        exact_sum(case side when 'project' then signed_kg else 0 end) as project_kg,
        exact_sum(case side when 'baseline' then signed_kg else -signed_kg end) as reduction_kg
    from signed
    group by all
)

select row_number() over (order by method, vintage, kind, first_month, credit_unit nulls first)::integer as lot, *
from totals
