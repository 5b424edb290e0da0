-- One row for each factor and each method whose lines use it, in any month.
select distinct method, name
from (select distinct method, factors, gas from line_totals where method != 'footprint')
join rate_factors using (factors, gas)
join factors using (key)
