-- One row for each design and each pool of charges that it takes a share of. `hauled` is its material that they move.
select plant, design, 'A1' as stage, design as pool, null as hauled, tonnes / recipe_t as share from designs where recipe_t > 0
union all
select plant, design, 'A2', pool, material, used_t * tonnes / recipe_t / delivered_t
from (select plant, design, material, exact_sum(mass_t) as used_t from ingredients group by all)
join designs using (plant, design)
join haul_pools using (plant, material)
union all
select plant, design, 'A3', 'plant', null, tonnes / plant_t from designs
