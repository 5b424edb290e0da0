-- One row for each job that has a footprint of hot or warm mix, or that makes only SEAM mix.
select job, min(plant) as plant, bool_or(mix != 'seam') as has_footprint
from batches
where is_hot(mix) and job is not null
group by job
