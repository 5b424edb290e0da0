-- One row for each job with a thinner pavement: its plant.
select job, min(plant) as plant from seam_batches where is_thinner group by job
