-- One row for each hot or warm mix job, and for each plant's mix with no job.
with made as (
    select case when job is null then plant end as own_plant, job, min(plant) as plant, exact_sum(produced_t) as tonnes
    from batches
    where mix in ('hma', 'wma')
    group by own_plant, job
)

select
    made.plant, made.job, tonnes,
    coalesce(exact_sum(kg_co2e), 0) / 1000 as total_t,
    total_t * 1000 / nullif(tonnes, 0) as intensity_kg_per_t,
    stages(stage_of(source, equation), kg_co2e, tonnes) as components_kg_per_t
from made
left join (from line_totals where method = 'footprint') as line
    on line.job is not distinct from made.job
    and case when line.job is null then line.plant end is not distinct from made.own_plant
group by made.plant, made.job, tonnes
order by made.plant, made.job nulls first
