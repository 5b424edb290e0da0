-- One row for each stock count of bitumen or SEAM that stands in for blank cells: the dose that it implies.
with metered as (
    select stock.record_id, exact_sum(uses.mass_t) as mass_t
    from stock_uses as stock
    join material_uses as uses
        on (uses.plant, uses.material) = (stock.plant, stock.item) and uses.date between stock.start and stock."end"
    group by stock.record_id
),

unmetered as (
    select stock.record_id, exact_sum(batch.produced_t) as tonnes
    from stock_uses as stock
    join seam_batches as batch on batch.plant = stock.plant and batch.date between stock.start and stock."end"
    where coalesce(case stock.item when 'bitumen' then bitumen_t else seam_t end, 0) = 0
    group by stock.record_id
),

highest_seam as (
    select plant, max(seam_t / produced_t) as dose from seam_batches where produced_t > 0 group by plant
)

select
    stock.record_id, stock.row, plant, item, start, "end", is_purchases,
    (used - coalesce(metered.mass_t, 0)) / unmetered.tonnes as reconciled,
    -- Purchases say nothing of what left the tank, so they earn no credit for bitumen.
    greatest(reconciled, case
        when is_purchases and item = 'bitumen' then seam_recipes.bitumen_kg / 1000
        when is_purchases then highest_seam.dose
    end) as value,
    concat(item, ' dose of plant ', plant, ', ', start, ' to ', "end", ' (row ', stock.row, ')') as name,
    derived_key(name, value) as key
from stock_uses as stock
join unmetered using (record_id)
left join metered using (record_id)
join seam_recipes using (plant)
left join highest_seam using (plant)
where item in ('bitumen', 'seam') and unmetered.tonnes > 0 and reconciled > 0
