-- One row for each day of fuel in those years.
select energy_days.*
from energy_days
join seam_plants using (plant)
where fuel_method = 'metered' and energy != 'electricity' and list_contains(baseline_years, year(day))
