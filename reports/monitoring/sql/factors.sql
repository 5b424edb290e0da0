-- One row for each factor that a method's lines use: those of the period, and those of the units that it adjusts.
select distinct method, name, factors.gas, value, factors.unit, citation, factors.source, uncertainty_pct
from (
    select method, factors, gas from period_lines
    union
    select method, factors, gas from line_totals semi join adjusted using (method, credit_unit)
) as rates
join rate_factors using (factors, gas)
join factors using (key)
order by method, name, citation, factors.gas, value, factors.unit, factors.source, uncertainty_pct
