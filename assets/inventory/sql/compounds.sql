-- One row for each compound of each plant's year: a share of the lines of the pollutant that it is part of.
-- A plant on AP-42's whole table has hazard_months instead.
-- form: file
select source, plant, year, compound, part_of, kg * share as kg, key as factors
from (select source, plant, year, pollutant as part_of, exact_sum(kg) as kg from air_totals group by all) as parts
join compound_shares using (source, part_of)
where not exists (from sites where sites.plant = parts.plant and uses_table)
