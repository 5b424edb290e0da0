-- One row for each use or delivery of a material, with the place whose stock it is: an in-place job, or a plant.
with in_place as (
    select job from vm0039_credited_jobs where process != 'ccpr'
),

delivered as (
    select
        coalesce('job ' || in_place.job, 'plant ' || coalesce(loads.plant, vm0039_jobs.plant)) as place,
        material, month, net_t as delivered_t
    from daily_loads as loads
    left join in_place using (job)
    left join vm0039_jobs using (job)
    where material not in ('fsb', 'hma', 'wma', 'seam')
        and (in_place.job is not null or not (material = 'emulsion' and leg = 'to_site'))
),

used as (
    select
        case
            -- A recycling train may draw on a plant's tanks.
            when is_vm0039_mix(mix) and uses.job in (from in_place)
                and (uses.plant is null or ('job ' || uses.job, material) in (select (place, material) from delivered))
                then 'job ' || uses.job
            else 'plant ' || coalesce(uses.plant, case when is_vm0039_mix(mix) then vm0039_jobs.plant end)
        end as place,
        material, month, case when is_vm0039_mix(mix) and in_period then uses.job end as job,
        exact_sum(mass_t) as used_t, min(uses.record_id) as record_id
    from material_uses as uses
    left join vm0039_jobs using (job)
    where material != 'seam'
    group by all
)

from (from delivered union all by name from used)
where place is not null and month is not null
