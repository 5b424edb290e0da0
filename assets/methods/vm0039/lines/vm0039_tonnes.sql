-- One row for each job's month of production: its tonnes, beside its materials and its tickets.
with rows as (
    select
        *, if(in_period, produced_t, 0) as credited_t, coalesce(in_period and all_aggregate_t > 0, false) as is_weighed,
        list_sum([all_aggregate_t, bitumen_t, emulsion_t, cement_t, lime_t, water_t, seam_t]) as materials_t
    from batches
    where is_vm0039_mix(mix) and job is not null and month is not null and produced_t > 0
),

made as (
    select
        job, month, min(plant) as plant, exact_sum(produced_t) as due_t, exact_sum(credited_t) as credited_t,
        exact_sum(if(is_weighed, produced_t, 0)) as weighed_t, exact_sum(if(is_weighed, materials_t, 0)) as materials_t
    from rows
    group by all
),

-- Mix may be hauled some days after it is made, so a load belongs to the job's latest month of production.
hauled as (
    select
        loads.job, coalesce(made.month, first_month) as month, exact_sum(net_t) as hauled_t,
        exact_sum(unused_t) as unused_t
    from vm0039_loads as loads
    join (select job, min(month) as first_month from made group by job) using (job)
    semi join (from vm0039_jobs where process = 'ccpr') using (job)
    asof left join made on made.job = loads.job and made.month <= loads.month
    where loads.month is not null
    group by all
)

select
    job as credit_unit, 'job ' || job as label, made.*, coalesce(hauled_t, 0) as hauled_t,
    coalesce(unused_t, 0) as unused_t
from made
left join hauled using (job, month)
