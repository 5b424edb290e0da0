-- One row for each job with a thinner pavement (Appendix C).
select
    job, record_id, row, baseline_t_per_km, baseline_source, baseline_uncertainty_pct,
    'baseline mix of job ' || job as name, derived_key(name, baseline_t_per_km) as key
from jobs
where baseline_t_per_km is not null
