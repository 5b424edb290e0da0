-- One row for each day of a SEAM year whose fuel is needed: each day of hot mix in a month with SEAM mix; and, where
-- fuel is billed by period, every day so far, since the baseline's fuel includes idle days too.
with metered as (
    select plant_days.* from plant_days join seam_plants using (plant) where fuel_method = 'metered'
),

produced as (
    select plant, date as day, record_id
    from metered
    where hot_t > 0 and in_period(date)
    qualify bool_or(has_credited_hot) over (partition by plant, month)
),

years as (
    select plant, year(day) as year, max(day) as last_made from produced group by all
),

billed as (
    select
        plant, year, last_made, max(last_day) as last_billed
    from years
    join supplies using (plant)
    where pool = 'fuel' and not is_delivery and meter != 'stock count'
    group by all
    having bool_or(
        year between year(first_day) and year(last_day)
        and (is_piped or (plant, year) not in (select (plant, year(first_day)) from supplies where is_delivery))
    )
),

so_far as (
    select plant, unnest(generate_series(
        greatest(make_date(year, 1, 1), setting('crediting_start')),
        least(make_date(year, 12, 31), setting('crediting_end'), greatest(last_made, last_billed)),
        interval 1 day
    ))::date as day
    from billed
)

select plant, 'fuel' as pool, day, record_id, record_id is not null as is_production
from so_far
full join produced using (plant, day)
