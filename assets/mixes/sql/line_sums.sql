-- One row for each design's like lines, in kg CO2e a tonne. They are summed before they are shared, which is quicker.
select
    plant, design, stage, coalesce(hauled, item) as item, modifier, basis, factors, kg_co2e * share / tonnes as kg_per_t
from (select plant, stage, pool, item, modifier, basis, factors, exact_sum(kg_co2e) as kg_co2e from mix_charges group by all)
join shares using (plant, stage, pool)
join designs using (plant, design)
