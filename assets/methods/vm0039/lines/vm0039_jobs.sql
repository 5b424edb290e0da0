-- One row for each job that makes a cold mix, or is declared to and has records.
with made as (
    select
        job, min(plant) as plant, count(*) filter (where in_period is not false) = 0 as is_outside_period,
        coalesce(exact_sum(case when in_period then produced_t end), 0) as tonnes
    from batches
    where is_vm0039_mix(mix) and job is not null
    group by job
),

active as (
    select job, min(date) as first_date, max(date) as last_date
    from (
        select job, date from batches union all select job, date from daily_loads
        union all select job, date from machine_time
    )
    group by job
)

select
    job, jobs.record_id, jobs.row, coalesce(jobs.plant, made.plant) as plant,
    coalesce(jobs.process, case when coalesce(jobs.plant, made.plant) is null then 'cir' else 'ccpr' end) as process,
    jobs.project_type, jobs.haul_distance_mi, jobs.state,
    jobs.density_pcf, jobs.layer_coefficient, jobs.emulsion_residue_pct,
    -- A job that lacks what decides its stratum is held; meanwhile it shows the lowest benchmark that could apply.
    case
        when jobs.project_type is distinct from 'patching' then 3
        when round(jobs.haul_distance_mi, 6) > value_of('stratum_distance') then 2
        else 1
    end as stratum,
    coalesce(made.tonnes, 0) as tonnes, made.job is not null as has_production,
    coalesce(made.is_outside_period, not in_period(active.first_date) and not in_period(active.last_date), false)
        as is_outside_period,
    active.first_date, active.last_date
from active
left join made using (job)
left join jobs using (job)
where made.job is not null or jobs.process is not null
