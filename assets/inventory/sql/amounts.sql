-- One row for each of air_totals, with the greenhouse gases also together as CO2e.
-- form: view
from air_totals where pollutant != 'co2e'
union all
select * replace ('co2e' as pollutant, kg_co2e as kg) from air_totals where kg_co2e is not null
