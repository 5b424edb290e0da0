-- One row for each plant and thing that it might use instead: the kg CO2e of a tonne, a tonne-km or a therm.
select plant, rate, exact_sum(kg_co2e_per_unit * 1e6) / 1e6 as kg_co2e
from prices
join periods using (plant)
where unit in ('t', 't_km', 'therm') and last_month between valid_from and valid_to
group by all
