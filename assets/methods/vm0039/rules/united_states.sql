-- title: Credited jobs and plants are in the United States
-- clause: VM0039 section 3
-- examines: jobs
-- waivable: no
with abroad as (
    select job, min(plant) as plant
    from (select job, plant from vm0039_jobs union select job, plant from batches where is_vm0039_mix(mix))
    join plants using (plant)
    where country != 'US'
    group by job
),

located as (
    select
        job.record_id, job, state, abroad.plant as plant_abroad, plants.country,
        upper(replace(state, '.', '')) in (select unnest([code, upper(name)]) from us_states) as is_us_state
    from vm0039_jobs as job
    left join abroad using (job)
    left join plants on plants.plant = job.plant
    where not is_outside_period and job.record_id is not null
)

select
    record_id, job as subject, job as credit_unit,
    case when plant_abroad is not null or not is_us_state then 'block' when coalesce(state, country) is null
        then 'warn' end
        as severity,
    'VM0039 applies only in the United States, and ' || case
        when plant_abroad is not null
            then 'plant ' || plant_abroad || ' is elsewhere. Correct its country if that is wrong.'
        when not is_us_state then '"' || state || '" is not one of them. Correct the state of job ' || job || '.'
        else 'nothing shows where job ' || job || ' is. Give its state.'
    end as message
from located
