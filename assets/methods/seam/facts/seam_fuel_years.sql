-- One row for each baseline year and SEAM year of a metered plant: its fuel for each tonne of hot mix.
with baseline as (
    select
        plant, year(day) as year, true as is_baseline, exact_sum(quantity * mj_per_unit) as mj,
        arg_max(record_id, (quantity * mj_per_unit, record_id)) as record_id,
        min(make_date(year(day), 1, 1)) as first_date, min(make_date(year(day), 12, 31)) as last_date
    from seam_fuel_history
    join heat_contents using (energy, unit)
    group by all
),

-- Whole bills: spreading one by day says little of when its fuel was burned.
project as (
    select
        plant, year, false as is_baseline, exact_sum(mj) as mj, arg_max(record_id, (mj, record_id)) as record_id,
        min(first_day) as first_date, max(last_day) as last_date
    from (select distinct plant, year(day) as year from seam_fuel_days)
    join supplies using (plant)
    where pool = 'fuel' and year between year(first_day) and year(last_day)
    group by all
),

burned as (
    from baseline union all by name from (from project anti join baseline using (plant, year))
),

-- Days that lack a bill are reported as such, and left out here.
made as (
    select plant, date, hot_t, coalesce(is_delivered, false) as is_delivered
    from plant_days
    left join (select plant, day as date, is_delivered from seam_cover) using (plant, date)
    where hot_t > 0 and not exists (
        from seam_meter_gaps as gap
        where gap.plant = plant_days.plant and plant_days.date between first_date and last_date and severity = 'block'
    )
)

select burned.*, exact_sum(hot_t) as tonnes, mj / exact_sum(hot_t) as mj_per_t, count(*) as days
from burned
join made using (plant)
where mj is not null and (date between first_date and last_date or (is_delivered and year(date) = year))
group by burned.plant, year, is_baseline, mj, record_id, first_date, last_date
