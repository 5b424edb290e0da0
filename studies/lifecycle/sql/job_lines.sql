-- One row for each layer, source and item of one job's own emissions.
with job_lines as (
    select
        case
            when source = 'installation' then 'construction'
            when method = 'footprint' then 'overlay'
            else 'recycling'
        end as part,
        source, item, unit, kg_co2e,
        -- A record priced gas by gas has three lines but one quantity.
        case when gas in ('co2e', 'co2') then quantity * share end as quantity
    from lines
    where job = $job and side = 'project' and method in ('vm0039', 'footprint')
)

select part, source, item, unit, exact_sum(quantity) as quantity, exact_sum(kg_co2e) as kg_co2e
from job_lines
group by part, source, item, unit
order by part, source, item, unit
