-- One row for each plant's month: its tonnes of SEAM mix, beside their materials and their tickets.
with used as (
    select record_id, exact_sum(mass_t) as materials_t from seam_materials where side = 'project' group by all
),

-- The protocol asks for no tickets, so only mix whose job has some is compared with them.
rows as (
    select
        seam_unit(plant, month) as credit_unit, plant, month, tonnes, materials_t,
        coalesce(all_aggregate_t > 0, false) as is_weighed,
        exists (
            from seam_loads as loads
            where loads.credit_unit = seam_unit(mix.plant, mix.month) and coalesce(loads.job = mix.job, true)
        ) as is_ticketed
    from seam_baseline_mix as mix
    join used using (record_id)
    join (select record_id, all_aggregate_t from seam_batches) using (record_id)
    where tonnes > 0
),

made as (
    select
        credit_unit, 'plant ' || plant as label, plant, month, exact_sum(tonnes) as credited_t,
        exact_sum(if(is_weighed, tonnes, 0)) as weighed_t, exact_sum(if(is_weighed, materials_t, 0)) as materials_t,
        exact_sum(if(is_ticketed, tonnes, 0)) as due_t
    from rows
    group by all
)

select made.*, coalesce(hauled_t, 0) as hauled_t, coalesce(unused_t, 0) as unused_t
from made
left join (
    select credit_unit, exact_sum(net_t) as hauled_t, exact_sum(unused_t) as unused_t from seam_loads group by all
) using (credit_unit)
