-- One row for each month of each bill in the period.
select bill.*, quantity * heats.mmbtu as mmbtu
from mix_bills as bill
join periods using (plant)
left join heats using (energy, unit)
where month_of(date) between first_month and last_month
