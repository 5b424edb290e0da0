-- title: Each credited job is declared, with what sets its benchmark
-- clause: VM0039 section 6
-- examines: jobs
-- waivable: no
-- follows: jobs
with first_rows as (
    select job, min(record_id) as record_id from batches where is_vm0039_mix(mix) group by job
)

select
    coalesce(vm0039_jobs.record_id, first_rows.record_id) as record_id, job as subject, job as credit_unit,
    case
        when vm0039_jobs.record_id is null
            then 'Job ' || job || ' is not in a jobs file. Add it there, or correct the name.'
        when project_type is null then 'Job ' || job || ' needs a project_type: patching, roadway or parking_lot.'
        when project_type = 'patching' and haul_distance_mi is null then
            'Patching job ' || job || ' needs its haul_distance: one way, from the nearest hot mix plant to the site.'
        when process = 'ccpr' and plant is null then 'Job ' || job || ' is made at a central plant. Name the plant.'
    end as message,
    case when message is not null then 'block' end as severity
from vm0039_jobs
left join first_rows using (job)
where not is_outside_period
    and coalesce(vm0039_jobs.record_id not in (select record_id from problems
        where not waivable and record_id is not null), true)
