-- One row for each plant's year in which deliveries alone could have heated its mix.
select (plant, year) as plant_year
from (select plant, year(first_day) as year, exact_sum(mj) as mj from supplies where is_delivery group by all)
join (select plant, year(date) as year, exact_sum(hot_t) as hot_t from plant_days group by all) using (plant, year)
where mj >= hot_t * low('fuel_per_t')
