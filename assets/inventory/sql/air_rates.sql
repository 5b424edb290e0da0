-- One row for each name, plant, unit, pollutant and span of days: what one unit emits, and how good the factor is.
with offered as (
    select name, plant, unit, gas, factors, valid_from, valid_to from offers
    union all
    select key, '', 't', pollutant, key, date '0001-01-01', date '9999-12-31' from test_means
),

links as (
    select factors, unnest(string_split(factors, ' ')) as link from (select distinct factors from offered)
),

chains as (
    select
        links.factors, list_product(list(if(link like '/%', 1 / value, value) order by link)) as kg_per_unit,
        max(factor.key) filter (where quality.key is not null or source = 'site') as key,
        coalesce(max(quality.method), 'site_factor') as method, coalesce(max(equation), 'Fuel x factor') as equation,
        max(rating) as rating, max(low) as low, max(high) as high
    from links
    join air_factors as factor on factor.key = ltrim(link, '/')
    left join air_qualities as quality on quality.key = factor.key
    group by links.factors
)

select
    name as rate, plant as rate_plant, unit, gas as pollutant, valid_from, valid_to, chains.*,
    if(gas in ('co2', 'co2e'), 1, air_value('gwp.' || gas)) as warming_potential
from offered
join chains using (factors)
