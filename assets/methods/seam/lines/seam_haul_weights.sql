-- One row for each claim on loads with no job. Appendix C counts hauls only for a thinner pavement.
select *, mix = 'seam' and in_period and coalesce(job in (select job from seam_thinner_jobs), false) as taken
from pool_weights
where pool like '%.%' and plant in (select plant from seam_batches where is_thinner)
