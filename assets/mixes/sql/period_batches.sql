-- One row for each production record of the period. A row with no mix design goes by its type of mix.
select
    batch.* exclude (mix_design), coalesce(modifier, 'neat') as modifier, coalesce(is_assumed, true) as is_assumed,
    min(coalesce(mix_design, mix)) over (partition by plant, lower(coalesce(mix_design, mix))) as design,
    -- Only a mix that is all but wholly recycled can do without new binder.
    coalesce(bitumen_t, 0) + coalesce(emulsion_t, 0) > 0
        or (is_hot and coalesce(rap_t, 0) + coalesce(ras_t, 0) >= 0.97 * produced_t) as has_recipe
from mix_batches as batch
join periods using (plant)
left join mix_grades using (binder_grade)
where month_of(date) between first_month and last_month
