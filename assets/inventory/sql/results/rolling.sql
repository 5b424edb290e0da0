-- One row for each source, place and pollutant: the twelve months that end with the place's last.
select source, plant, county, month as through, pollutant, rolling_12_months_kg as kg
from air_months
where is_latest
order by source = 'evaporation', plant, county, source, pollutant
