-- One row for each year of warm mix and each metered record that it is judged by:
-- its own, and that year's hot mix, or all years' where that year has none.
with warm as (
    select distinct plant, year from metered_rows where mix = 'wma'
)

select warm.year, metered.* exclude (year)
from warm
join metered_rows as metered using (plant)
where metered.year = warm.year or mix = 'hma'
qualify metered.year = warm.year or not bool_or(mix = 'hma' and metered.year = warm.year) over (partition by plant, warm.year)
