-- title: The latest twelve months are clear of the permit's limits
-- clause: Air inventory; the limits in the project file
-- waivable: yes
with worded as (
    select
        *, concat(
            'Plant ', plant, ' has a limit of ', shown(value), ' ', replace(unit, '_', ' '), ' on ',
            case pollutant
                when 'hap' then 'all hazardous pollutants'
                when 'single_hap' then concat('any one hazardous pollutant', ', of which the largest is ' || largest)
                else if(pollutant in ('co', 'nox', 'sox', 'nmvoc', 'pm', 'pm10'), replace(upper(pollutant), 'X', 'x'), pollutant)
            end,
            ' (', source, '). '
        ) as opening,
        concat('The twelve months to ', strftime(through, '%Y-%m'), ' come to ', floor(100 * kg / limit_kg)::bigint, '% of it') as used
    from air.limit_standings
)

select
    json_array(plant, pollutant, unit, value, outcome)::varchar as subject, plant,
    case when outcome != 'within' then 'warn' end as severity,
    opening || case
        when outcome = 'not_estimated' then 'The inventory has no figure for it. Check its name; '
            || 'hazardous pollutants need dryer_factors = "ap42".'
        when outcome = 'above' then used || ', so it is exceeded. See what the permit requires.'
        when kg_in_3_months >= limit_kg then used || ', and at the pace of the last three months it is reached within three more.'
        else used || '. Plan the coming months with that in mind.'
    end as message
from worded
