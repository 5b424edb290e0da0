-- One row for each name, plant, unit, gas and span of days: the kg CO2e of one unit, and its chain of factors.
with offered as (
    select name, plant, unit, gas, factors, valid_from, valid_to from lookup
    union all
    select mode, plant, 't_km', 'co2e', key, date '0001-01-01', date '9999-12-31' from modes, periods
),

links as (
    select factors, unnest(string_split(factors, ' ')) as link from (select distinct factors from offered)
),

chains as (
    select links.factors, list_product(list(if(link like '/%', 1 / value, value) order by link)) as kg_gas_per_unit
    from links
    join factors on factors.key = ltrim(link, '/')
    group by links.factors
)

select
    offered.name as rate, plant, unit, gas, offered.valid_from, offered.valid_to,
    concat_ws(' ', offered.factors, potential.key) as factors,
    kg_gas_per_unit * coalesce(potential.value, 1) as kg_co2e_per_unit
from offered
join chains using (factors)
left join parameters as potential on potential.name = 'gwp.' || gas
