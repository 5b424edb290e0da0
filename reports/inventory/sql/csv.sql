-- One row for each period, place, source and pollutant. A row with `part_of` is already in that pollutant's row.
with periods as (
    select 'month' as period_type, month as period, plant, county, source, pollutant, kg from months where kg is not null
    union all by name
    select 'year' as period_type, left(month, 4) as period, plant, county, source, pollutant, exact_sum(kg) as kg
    from months
    where kg is not null
    group by all
    union all by name
    select 'rolling_12_months' as period_type, month as period, plant, county, source, pollutant, rolling_12_months_kg as kg
    from months
    union all by name
    select 'year' as period_type, year::varchar as period, plant, source, compound as pollutant, part_of, kg from compounds
    union all by name
    select 'year' as period_type, year::varchar as period, plant, source, pollutant, part_of, sum(kg::decimal(38, 18))::double as kg
    from processes
    where part_of is not null
    group by all
)

-- The apostrophe stops a spreadsheet from running a name as a formula.
select
    period_type, period,
    regexp_replace(plant, '^(\s*[=+@-]|[\t\r])', '''\1') as plant,
    regexp_replace(county, '^(\s*[=+@-]|[\t\r])', '''\1') as county,
    source, pollutant, part_of, kg, kg * $t as tonnes, kg * $short_ton as short_tons
from periods
order by period_type desc, part_of is not null, plant, county, period, source, pollutant
