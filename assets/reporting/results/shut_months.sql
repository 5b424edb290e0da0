-- One row for each whole month in which a plant is said to have been shut.
select plant, strftime(month, '%Y-%m') as month from idle_months order by all
