-- One row for each job whose own density or layer coefficient gives another theta than the method's (Eq. 14).
with thetas as (
    select
        job, jobs.record_id, layer_source, kg_co2e, value_of('theta.' || item) as usual_theta,
        value_of('theta_constant') * coalesce(density_pcf, value_of('density.' || item))
            / coalesce(layer_coefficient, value_of('layer_coefficient.' || item)) as theta
    from line_totals
    join jobs using (job)
    where method = 'vm0039' and side = 'baseline' and coalesce(density_pcf, layer_coefficient) is not null
        and setting('edition') > 1
)

select
    job, record_id, 'theta of job ' || job as name, printf('%.3f', min(theta)) as value, layer_source as source,
    'layer_source' as source_key, exact_sum(kg_co2e * (1 - theta / usual_theta)) / 1000 as effect_t,
    -- The method prints its thetas to two places.
    bool_or(round(theta, 2) < usual_theta) as raises_credit
from thetas
group by job, record_id, layer_source
having bool_or(round(theta, 2) != usual_theta)
order by job
