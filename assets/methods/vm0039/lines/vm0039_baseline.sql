-- One row for each credited production record: tonnes x benchmark / theta (Eq. 14 to 26).
select
    batches.record_id, batches.row, batches.month, batches.plant, job, batches.mix, batches.produced_t,
    benchmark.value as benchmark_kg_per_t, benchmark.key as benchmark_key,
    case when batches.estimated then 'estimated' else 'measured' end as basis,
    'Eq. ' || (14 + list_position(['ccpr', 'cir', 'fdr'], vm0039_jobs.process) + 6 * (mix = 'emulsion')::integer)
        as equation,
    benchmark.key || ' ' || case
        when density.key is null and layer.key is null then '/' || key_of('theta.' || mix)
        else concat_ws(
            ' ',
            '/' || key_of('theta_constant'),
            '/' || coalesce(density.key, key_of('density.' || mix)),
            coalesce(layer.key, key_of('layer_coefficient.' || mix))
        )
    end as factors
from batches
join vm0039_jobs using (job)
left join parameters as benchmark
    on benchmark.name = 'benchmark.' || vm0039_jobs.stratum
    and batches.date between benchmark.valid_from and benchmark.valid_to
left join (from vm0039_job_factors where what = 'density') as density using (job)
left join (from vm0039_job_factors where what = 'layer_coefficient') as layer using (job)
where is_vm0039_mix(mix) and in_period
