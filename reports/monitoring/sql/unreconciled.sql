-- One row for each unit and item with unreconciled lines, largest first.
with cited as (
    select factors, rate_factors.gas, min(citation) as citation
    from rate_factors join factors using (key)
    where source = 'records'
    group by all
)

select method, credit_unit, item, side, min(citation) as citation, exact_sum(reduction_kg) / 1000 as reduction_t
from period_lines
left join cited using (factors, gas)
where source = 'unreconciled'
group by all
order by reduction_t, method, credit_unit, item, side
