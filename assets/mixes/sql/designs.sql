-- One row for each mix design at each plant. Its recipe is that of the tonnes that have one.
select
    plant, design, list(distinct mix order by mix) as mixes, bool_and(is_hot) as is_hot,
    exact_sum(produced_t) as tonnes, exact_sum(if(has_recipe, produced_t, 0)) as recipe_t,
    (sum(sum(produced_t::decimal(38, 9))) over (partition by plant))::double as plant_t,
    min(mix_temp_c) as lowest_temp_c, max(mix_temp_c) as highest_temp_c,
    exact_sum(mix_temp_c * produced_t) / exact_sum(if(mix_temp_c is null, null, produced_t)) as mean_temp_c
from period_batches
group by plant, design
