-- One row for each month of a metered plant, with the last day of its fuel bills. A gap before that day is a fault,
-- not a bill yet to come, and holds the whole year.
select credit_unit, plant, year(first_month) as year, last_billed
from seam_units
join (select plant, max(day) as last_billed from billed_days where pool = 'fuel' group by plant) using (plant)
where setting('edition') > 1
