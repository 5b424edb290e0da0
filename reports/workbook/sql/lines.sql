-- One row for each line, or with $summarise for each group of like lines. A unit's year is a run of neighbouring rows.
with lines as (
    select closed_lines.*, file, sheet
    from closed_lines
    left join sources on source_id = source_of(record_id)
),

shown as (
    select *, 1 as lines from lines where not $summarise
    union all by name
    select
        method, vintage, credit_unit, is_held, month, side, source, equation, item, gas, basis, unit, factors,
        exact_sum(quantity * share) as quantity, 1.0 as share, exact_sum(kg_co2e) as kg_co2e, count(*) as lines,
        case count(distinct file) when 1 then min(file) else count(distinct file) || ' files' end as file
    from lines
    where $summarise
    group by all
)

from shown
order by method, vintage, credit_unit, month, side, source, item, gas, record_id, factors, basis, unit, job
