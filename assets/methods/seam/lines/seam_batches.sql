-- One row for each SEAM production record in the crediting period.
select
    batches.*, coalesce(round(mix_temp_c, 6) > value_of('temperature_limit'), false) as is_waste,
    thinner.job is not null as is_thinner
from batches
semi join seam_plants using (plant)
left join seam_thinner_jobs as thinner using (job)
where mix = 'seam' and in_period
