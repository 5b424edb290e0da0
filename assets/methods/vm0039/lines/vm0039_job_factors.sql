-- One row for each value from the jobs file that enters a line as a factor.
with given as (
    select
        job, record_id, row,
        unnest(['density', 'layer_coefficient', 'emulsion_residue']) as what,
        unnest([density_pcf, layer_coefficient, emulsion_residue_pct / 100]) as value,
        unnest(['lb/ft3', '1', 'kg/kg']) as unit
    from vm0039_jobs
)

select *, what || ' of job ' || job as name, derived_key(name, value) as key
from given
where value is not null
