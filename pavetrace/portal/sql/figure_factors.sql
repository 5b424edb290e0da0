-- One row for each factor of the wanted rates, in the order in which it is applied.
select rate_factors.factors, rate_factors.gas, power, key, name, value, unit, citation, source
from rate_factors
join factors using (key)
where list_contains($rates, rate_factors.factors)
order by rate_factors.factors, rate_factors.gas, position
