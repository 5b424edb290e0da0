-- One row for each screened material of each row that the balance has not already blocked.
with listed as (
    select
        record_id, plant, job, mix, family, is_credited, is_weighed,
        100 * (1 - materials_t / produced_t) as unexplained_pct,
        material, 100 * coalesce(mass_t, 0) / produced_t as pct
    from balances
    join (
        select split_part(name, '.', 2) as family, split_part(name, '.', 3) as material
        from screens where name like 'recipe.%'
    ) using (family)
    left join recipe_parts using (record_id, material)
    where produced_t > 0 and severity is distinct from 'block'
)

select
    listed.*, screens.low, screens.high,
    case
        when pct = 0 or round(pct, 6) between screens.low and screens.high then null
        when is_credited and pct < screens.low then 'block'
        -- Hot mix can set a baseline, and takes a share of the plant's fuel and deliveries.
        when family = 'hot' and (pct > screens.high or not coalesce(is_weighed, false)) then 'block'
        else 'warn'
    end as severity
from listed
join screens on screens.name = concat('recipe.', family, '.', material)
