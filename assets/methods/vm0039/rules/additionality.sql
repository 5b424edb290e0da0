-- title: Each job emits less than its benchmark
-- clause: VM0039 section 6
-- examines: vm0039_lines
-- waivable: yes
-- follows: production jobs job_details
select
    record_id, job as subject, case when intensity_kg_per_t >= benchmark_kg_per_t then 'warn' end as severity,
    concat(
        'Job ', job, ' emits ', shown(intensity_kg_per_t), ' kg/t against a benchmark of ', shown(benchmark_kg_per_t),
        ', so it is not additional: it earns nothing and its loss is deducted. Check its hauls and hours for slips.'
    ) as message
from vm0039_intensities
join vm0039_jobs using (job)
where benchmark_kg_per_t is not null
