-- One row for each factor that is worked out from records.
select key, name, value, unit, 'The jobs file' as citation from vm0039_job_factors
union all
select key, name, value, unit, citation from vm0039_cuts
