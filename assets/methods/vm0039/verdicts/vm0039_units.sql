-- One row for each job: whether it is additional.
select
    job as credit_unit, plant, job, month_of(first_date) as first_month, month_of(last_date) as last_month,
    coalesce(intensity_kg_per_t < benchmark_kg_per_t, false) as eligible
from vm0039_intensities
join vm0039_jobs using (job)
