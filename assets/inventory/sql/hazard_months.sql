-- One row for each hazardous pollutant of each process and month: its share of the lines of their total.
-- form: view
select
    plant, month, year, source, category_code as scc, compound, is_in_total, hazard_shares.rating, hazard_shares.key,
    kg * share as kg
from air_totals
join hazard_shares on hazard_shares.total_key = air_totals.key
