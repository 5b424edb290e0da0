-- One row for each month and fuel: what is charged beyond deliveries, since no tank count shows a saving.
-- The year to date is charged at the baseline rate or as delivered, whichever is more, so a month may give some back.
-- Where the tank's capacity is declared, no more is charged than one tankful on each uncounted side.
with monthly as (
    select
        fuels.plant, year, charged_as, month,
        exact_sum(if(side = 'baseline', 1, -1) * fuel * mj_per_unit) as saved_mj,
        arg_min({'record_id': record_id, 'row': row, 'date': date}, (side, date, record_id)) as first_row
    from seam_metered_fuel as line
    join seam_delivered_fuels as fuels on (fuels.plant, year, fuels.energy) = (line.plant, year(month), line.energy)
    join heat_contents as heat on (heat.energy, heat.unit) = (line.energy, fuel_unit)
    group by all
),

tanks as (
    select
        plant, year, charged_as, bool_and(capacity_mj is not null or not is_doubtful) as is_declared,
        coalesce(sum(capacity_mj) filter (where project_is_delivered), 0) as project_tanks_mj,
        coalesce(sum(capacity_mj) filter (where baseline_is_delivered), 0) as baseline_tanks_mj
    from seam_delivered_fuels
    group by all
),

so_far as (
    select
        monthly.*, (sum(saved_mj::decimal(38, 9)) over (partition by plant, year, charged_as order by month))::double
            as all_saved_mj,
        (
            select {'seam_t': exact_sum(if(taken, weight, 0)), 'hot_t': exact_sum(weight)}
            from seam_fuel_weights as made
            where made.plant = monthly.plant and year(made.month) = monthly.year and made.month <= monthly.month
        ) as made
    from monthly
),

owed as (
    select
        *, least(greatest(all_saved_mj, 0), case when is_declared then
            made.seam_t * (project_tanks_mj / made.hot_t + coalesce(baseline_tanks_mj / nullif(history_t, 0), 0))
        end) as owed_mj
    from so_far
    join tanks using (plant, year, charged_as)
    join (select plant, history_t from seam_recipes) using (plant)
),

steps as (
    select *, owed_mj - lag(owed_mj, 1, 0) over (partition by plant, year, charged_as order by month) as step_mj
    from owed
)

select
    first_row.record_id, first_row.row, first_row.date, month, plant, 'project' as side, charged_as as energy,
    round(step_mj / mj_per_unit, 6) as quantity, 'L' as unit, 'L' as fuel_unit, '' as to_fuel, 'contingency' as basis,
    'Table 2.4' as table_name, true as is_unreconciled, is_declared,
    'No tank count: ' || if(
        is_declared, 'the tank''s capacity stands in', 'the year so far is charged at no less than the baseline rate'
    ) as note
from steps
join heat_contents on heat_contents.energy = charged_as and heat_contents.unit = 'L'
where round(step_mj / mj_per_unit, 6) != 0
