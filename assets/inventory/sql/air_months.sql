-- One row for each source, place, pollutant and month, up to the place's last month. kg is null where nothing is on record.
-- form: file
with monthly as (
    select source, plant, county, month, pollutant, sum(kg::decimal(38, 9)) as kg from amounts group by all
),

-- A month counts in its own rolling total and the next eleven.
spread as (
    select
        * replace ((month + to_months(later::integer))::date as month), later,
        max(month) over (partition by source = 'evaporation', plant, county) as last_month
    from monthly
    cross join range(12) as offsets (later)
)

select
    source, plant, county, strftime(month, '%Y-%m') as month, pollutant,
    (sum(kg) filter (where later = 0))::double as kg, sum(kg)::double as rolling_12_months_kg,
    month = last_month as is_latest
from spread
where spread.month <= last_month
group by source, plant, county, spread.month, pollutant, last_month
