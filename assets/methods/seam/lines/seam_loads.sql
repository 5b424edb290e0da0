-- One row for each day's loads of SEAM mix, in a month in which their plant made any.
select seam_unit(plant, month) as credit_unit, plant, job, date, net_t, unused_t
from daily_loads
semi join seam_batches using (plant, month)
where material = 'seam' and is_mix and in_period(date)
