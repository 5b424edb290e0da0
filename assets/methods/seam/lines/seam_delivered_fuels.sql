-- One row for each fuel of a metered plant's year, where some fuel is known only from deliveries on either side.
-- A fuel is judged alone, unless it has taken another's place: then all are judged together, by their heat.
with yearly as (
    select
        plant, year(month) as year, energy,
        exact_sum(if(side = 'baseline', fuel * mj_per_unit, 0)) as baseline_mj,
        exact_sum(if(side = 'project', fuel * mj_per_unit, 0)) as project_mj,
        coalesce(bool_or(is_purchase and side = 'baseline'), false) as baseline_is_delivered,
        coalesce(bool_or(is_purchase and side = 'project'), false) as project_is_delivered
    from seam_metered_fuel
    join (select energy, unit as fuel_unit, mj_per_unit from heat_contents) using (energy, fuel_unit)
    where setting('edition') > 1 and fuel is not null
    group by all
),

shares as (
    select
        *, baseline_is_delivered or project_is_delivered as is_doubtful,
        abs(
            baseline_mj / nullif(sum(baseline_mj) over plant_year, 0) - project_mj / nullif(sum(project_mj) over plant_year, 0)
        ) as moved
    from yearly
    window plant_year as (partition by plant, year)
),

pooled as (
    select
        *,
        case
            when bool_or(is_doubtful and moved > high('fuel_switch')) over plant_year then first_value(energy) over (
                plant_year order by is_doubtful desc, baseline_mj + project_mj desc, energy
            )
            when is_doubtful then energy
        end as charged_as
    from shares
    window plant_year as (partition by plant, year)
)

select pooled.*, capacity_l * mj_per_unit as capacity_mj
from pooled
left join seam_tanks using (plant, energy)
left join (from heat_contents where unit = 'L') using (energy)
where charged_as is not null
