-- One row for each material of each batch, on each side: quantity x `to_mass` gives kg, or t of aggregate.
with cells as (
    select
        record_id, row, date, month, plant, job, produced_t,
        unnest(['bitumen', 'seam']) as item, unnest([nullif(bitumen_t, 0), nullif(seam_t, 0)]) as metered_t
    from seam_batches
),

binders as (
    select
        cells.record_id, cells.row, date, month, cells.plant, job, cells.item,
        1000 * case when dose.key is null then metered_t else produced_t end as quantity, 'kg' as unit,
        coalesce(dose.key || ' ', '') as to_mass, coalesce(metered_t, produced_t * dose.value) as mass_t,
        case when dose.is_purchases then 'contingency' else 'measured' end as basis
    from cells
    left join seam_stock_doses as dose
        on metered_t is null and (dose.plant, dose.item) = (cells.plant, cells.item)
        and date between dose.start and dose."end"
    qualify row_number() over (partition by cells.record_id, cells.item order by dose.value desc, dose.key) = 1
),

rests as (
    select
        *, nullif(all_aggregate_t, 0) as weighed_t,
        greatest(produced_t - coalesce(binder_t, 0), produced_t * 0) as rest_t
    from seam_batches
    join (select record_id, exact_sum(mass_t) as binder_t from binders group by record_id) using (record_id)
),

-- A blank earns no more than the plant's weighed rows do, whose aggregate may exceed the rest of the mix.
excesses as (
    select
        plant, year(date) as year,
        least(exact_sum(weighed_t) / exact_sum(rest_t), 1 + setting('block_pct') / 100) as times
    from rests
    where weighed_t > 0 and rest_t > 0 and setting('edition') > 1
    group by all
    having exact_sum(weighed_t) - exact_sum(rest_t) > rounding_of(exact_sum(rest_t))
),

aggregate as (
    select
        record_id, row, date, month, rests.plant, job, 'aggregate' as item,
        coalesce(weighed_t, rest_t * coalesce(times, 1)) as quantity,
        't' as unit, '' as to_mass, quantity as mass_t, 'measured' as basis,
        case when weighed_t is null then
            concat('mix less bitumen and SEAM', ', and ' || shown(100 * times - 100) || '% more, as in the weighed rows')
        end as note
    from rests
    left join excesses on (excesses.plant, excesses.year) = (rests.plant, year(date))
),

baseline as (
    select
        record_id, row, date, month, plant, job, quantity, unit,
        unnest(['bitumen', 'aggregate']) as item,
        to_tonnes || unnest([bitumen_factor, aggregate_factor]) || ' ' as to_mass,
        mass_t * unnest([bitumen_kg / 1000, aggregate_t]) as mass_t,
        coalesce(mix.basis, seam_recipes.basis) as basis
    from seam_baseline_mix as mix
    join seam_recipes using (plant)
)

select *, 'project' as side from (from binders union all by name from aggregate)
union all by name
select *, 'baseline' as side from baseline
