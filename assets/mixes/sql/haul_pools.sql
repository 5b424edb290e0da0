-- One row for each material used at a plant and each pool of loads that stands for it: its own tickets, else its
-- distance in the project file, else for a stone the tickets of every stone. `delivered_t` is that of all its pools.
with pools as (
    select plant, pool, material, pool like 'setting%' as is_set, if(is_set, 1, exact_sum(net_t)) as net_t
    from supplies
    group by plant, pool, material
),

candidates as (
    select
        used.plant, used.material, pool, net_t,
        case when pools.material != used.material then 3 when is_set then 2 else 1 end as choice
    from (select distinct plant, material from ingredients) as used
    join pools using (plant)
    where pools.material = used.material or (
        not is_set and used.material in (select material from stones) and pools.material in (select material from stones)
    )
    qualify choice = min(choice) over (partition by used.plant, used.material)
)

select plant, material, pool, (sum(net_t::decimal(38, 9)) over (partition by plant, material))::double as delivered_t
from candidates
