-- One row for each hot mix record of a plant's baseline years.
select batches.*
from batches
join seam_plants using (plant)
where is_hot(mix) and list_contains(baseline_years, year(date))
