-- title: A site's factor is near the published one, or within its screen
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 d
-- examines: factor_book
-- waivable: yes
-- since: 2
with bounded as (
    select distinct
        site.*,
        coalesce(published_kg * low('site_factor'), case when gas in ('co2', 'co2e') then low end) as lowest,
        coalesce(published_kg * high('site_factor'), high) as highest
    from site_factors as site
    left join screens on screens.name = 'factor.' || site.name
),

used as (
    select distinct key, method, credit_unit
    from line_totals join rate_factors using (factors, gas)
    where method != 'footprint' and credit_unit is not null
)

select
    'pavetrace.toml' as file, json_array(name, gas, value, unit)::varchar as subject, method, credit_unit,
    case when kg < lowest or kg > highest then 'block' end as severity,
    concat(
        'The factor for ', words(replace(name, '.', ' ')), ' is given as ', value, ' ', unit, ', which is ',
        printf('%.3g', kg), ' kg for each ', per, '. ',
        if(published_kg is null, concat('It is usually ', lowest, ' to ', highest),
            concat('The published one is ', printf('%.3g', published_kg))),
        '. Check its value and its unit. If both are right, waive this finding.'
    ) as message
from bounded
join used using (key)
