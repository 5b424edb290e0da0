-- One row for each factor of each rate, in order. A gas's warming potential comes last.
with chains as (
    select factors, gas, string_split(concat_ws(' ', factors, key_of('gwp.' || gas)), ' ') as links
    from (select distinct factors, gas from charge_totals where factors is not null)
),

links as (
    select factors, gas, unnest(links) as link, generate_subscripts(links, 1) as position from chains
)

select factors, gas, position, ltrim(link, '/') as key, case when link like '/%' then -1 else 1 end as power
from links
