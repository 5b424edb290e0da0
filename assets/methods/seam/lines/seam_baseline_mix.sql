-- One row for each of those that is not waste: the conventional mix that it stands for.
select
    batch.record_id, batch.row, date, month, plant, job,
    -- Tonnes that no scale weighed count only as far as the weighed materials bear them out.
    case when estimated then least(produced_t, list_sum([bitumen_t, seam_t, all_aggregate_t, 0])) else produced_t end
        as tonnes,
    case when is_thinner then length_mi * setting('km_per_mi') else tonnes end as quantity,
    case when is_thinner then 'km' else 't' end as unit,
    coalesce(thinner.key || ' ', '') as to_tonnes,
    quantity * coalesce(thinner.baseline_t_per_km, 1) as mass_t,
    case when estimated then 'contingency' when is_thinner then 'estimated' end as basis
from seam_batches as batch
left join seam_thinner_jobs as thinner using (job)
where not is_waste and produced_t is not null
