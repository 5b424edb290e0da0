-- title: A count of a material agrees with the production records
-- clause: VM0039 section 8.2; Alberta protocol section 2.6.1 c
-- examines: stock_counts
-- waivable: yes
-- follows: production
with recorded as (
    select stock.record_id, item, used, exact_sum(mass_t) as recorded_t
    from stock_uses as stock
    join material_uses as uses on uses.plant = stock.plant and material = item and date between start and "end"
    where not is_purchases and used is not null
        -- A count that fills blank cells has nothing to be compared with.
        and not exists (
            from batches
            join mixes using (mix)
            where batches.plant = stock.plant and batches.date between start and "end"
                and list_contains(stock_dosed, item)
                and (batches.record_id, item) not in (select (record_id, material) from material_uses)
        )
    group by all
)

select
    record_id, true as by_file, warning_of(abs(used - recorded_t), used) as severity,
    concat(
        'By this count ', shown(used), ' t of ', words(item),
        ' were used, but the production records of its period show ',
        shown(recorded_t), ' t. Check both, and that all of the plant''s production is uploaded.'
    ) as message
from recorded
