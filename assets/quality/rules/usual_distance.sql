-- title: Each ticket's distance is like those of its route
-- clause: VM0039 section 8.3
-- examines: manifests
-- waivable: yes
with scaled as (
    -- A job with a baseline of its own has a baseline twin of each haul, so that a longer one can earn more.
    select distinct job, production.plant
    from jobs join production using (job)
    where baseline_t_per_km is not null and setting('edition') > 1
),

bands as (
    select
        hash(plant, job, leg, material, supplier, distance_basis) as route, distance_band,
        bool_and(is_mix_load(material, leg, plant) and job is not null and distance_basis != 'logged')
            as has_fixed_ends,
        bool_or(if(job is null, plant in (select plant from scaled), job in (select job from scaled))) as has_twin,
        sum(tickets) as tickets, min(distance_mi) as distance_mi, min(record_id) as record_id
    from ticket_groups
    where distance_band is not null and with_map = 0
    group by route, distance_band
),

routes as (
    select route, arg_max(distance_mi, (tickets, distance_mi)) as usual_mi
    from bands
    group by route
    having sum(tickets) >= 3 and 3 * max(tickets) >= 2 * sum(tickets)
)

select
    record_id, true as by_file, tickets as examined,
    case
        when distance_mi / usual_mi between low('usual_distance') and high('usual_distance') then null
        when if(distance_mi < usual_mi, has_fixed_ends, has_twin) then 'block'
        else 'warn'
    end as severity,
    concat(
        'This ticket gives ', shown(distance_mi), ' mi, where most on its route give about ', shown(usual_mi),
        ' mi. Check the decimal point. If the truck did go that far, waive this finding.'
    ) as message
from bands
join routes using (route)
