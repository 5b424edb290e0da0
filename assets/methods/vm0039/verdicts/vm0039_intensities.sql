-- One row for each job: its intensity (Eq. 1, 11) against the tonne-weighted benchmark (section 6).
with benchmarks as (
    select job, exact_sum(produced_t * benchmark_kg_per_t) / nullif(exact_sum(produced_t), 0) as benchmark_kg_per_t
    from vm0039_baseline
    where benchmark_kg_per_t is not null
    group by job
)

select
    job, benchmark_kg_per_t,
    coalesce(exact_sum(kg_co2e), 0) / nullif(tonnes, 0) as intensity_kg_per_t,
    stages(stage_of(source, equation), kg_co2e, tonnes) as components_kg_per_t
from vm0039_jobs
left join (from line_totals where method = 'vm0039' and side = 'project') using (job)
left join benchmarks using (job)
where not is_outside_period
group by job, benchmark_kg_per_t, tonnes
