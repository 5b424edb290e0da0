-- One row for each day on which each of them is billed.
select distinct plant, pool, energy, meter, unnest(generate_series(first_day, last_day, interval 1 day))::date as day
from supplies
where not is_delivery
