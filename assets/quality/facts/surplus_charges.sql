-- One row for each credit unit, place and material whose surplus it is charged with.
select method, credit_unit, place, material, max(month) as month, exact_sum(kg_co2e) / 1000 as charged_t
from line_totals
join rate_factors using (factors, gas)
join (select distinct key, place, material from surplus_shares) using (key)
where method != 'footprint'
group by all
