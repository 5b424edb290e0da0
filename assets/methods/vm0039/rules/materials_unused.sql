-- title: The binder and cement delivered show up in the mix
-- clause: VM0039 section 8.2
-- examines: manifests
-- waivable: yes
-- until: 1
-- follows: production binder recipe usual_recipe truck_load ticket_weights cold_mix_without_job job_details
with totals as (
    select
        place, material, coalesce(exact_sum(delivered_t), 0) as delivered_t, coalesce(exact_sum(used_t), 0) as used_t
    from vm0039_movements
    where material in ('bitumen', 'emulsion', 'cement', 'lime')
    group by all
),

places as (
    select 'job ' || job as place, job, null as plant, record_id from vm0039_credited_jobs where process != 'ccpr'
    union all
    select 'plant ' || plant, null, plant, min(record_id) from vm0039_credited_jobs
    where process = 'ccpr' group by plant
)

select
    record_id, json_array(place, material)::varchar as subject, job as credit_unit, job, plant,
    case
        when used_t = 0 then case when job is null then 'warn' else 'block' end
        -- A part load is left over on a site, and a few loads in a plant's tanks.
        else warning_of(delivered_t - used_t - high('truck_load') * case when job is null then 2 else 0.5 end,
            delivered_t)
    end as severity,
    concat(
        'Tickets show ', shown(delivered_t), ' t of ', material, ' delivered to ', place, ', but its production used ',
        shown(used_t), ' t. Check that the production records are complete. If the rest is in stock or went back, ',
        'waive this finding.'
    ) as message
from totals
join places using (place)
where delivered_t > 0
