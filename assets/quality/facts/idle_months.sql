-- One row for each whole month in which a plant is said to have been shut.
select plant, month_of(day) as month
from (
    select distinct plant, unnest(generate_series(start, least("end", start + 3660), interval 1 day))::date as day
    from shutdowns
)
group by all
having count(*) = day(last_day(month))
