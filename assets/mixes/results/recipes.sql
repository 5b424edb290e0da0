-- One row for each material of each design, with those who supply it. A binder has one for each modifier.
with used as (
    select
        plant, design, material, modifier, exact_sum(mass_t) as used_t, bool_or(is_assumed) as is_assumed,
        bool_or(note is not null) as is_remainder,
        coalesce(list(distinct spelled order by spelled) filter (where spelled is not null), []) as grades
    from ingredients
    left join (select binder_grade, min(binder_grade) over (partition by folded) as spelled from mix_grades) using (binder_grade)
    group by all
),

hauls as (
    select
        plant, haul_pools.material, exact_sum(t_km / delivered_t) as one_way_km,
        list(
            {'supplier': supplier, 'mode': mode, 'share': net_t / delivered_t, 'one_way_km': t_km / net_t, 'basis': pool}
            order by net_t desc, supplier, mode, pool
        ) as suppliers
    from haul_pools
    join supplies using (plant, pool)
    group by all
)

select
    plant, design, material, modifier, grades, 100 * used_t / recipe_t as pct, is_assumed, is_remainder, one_way_km,
    coalesce(suppliers, []) as suppliers
from used
join designs using (plant, design)
left join hauls using (plant, material)
order by plant, design, pct desc, material, modifier
