-- One row for each factor of each rate. A line's rate is the product of value ^ power over its `factors` and `gas`.
select factors, rate_factors.gas, position, power, key, name, value, unit, source, uncertainty_pct, citation
from rate_factors
join factors using (key)
order by factors, rate_factors.gas, position
