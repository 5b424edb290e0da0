-- title: A patching job's haul distance agrees with its tickets
-- clause: VM0039 Table 2; section 8.2.1
-- examines: jobs
-- waivable: yes
with routes as (
    select job, plant, max(distance_mi / case distance_basis when 'logged' then 2 else 1 end) as one_way_mi
    from ticket_groups
    where leg = 'to_site' and is_mix_load(material, leg, plant)
    group by all
)

select
    record_id, job as subject,
    case when stratum = 2 and one_way_mi <= value_of('stratum_distance') then 'warn' end as severity,
    concat(
        'Job ', job, ' takes the higher benchmark for patching ', shown(haul_distance_mi), ' mi from a hot mix plant, ',
        'but its tickets put it ', shown(one_way_mi), ' mi from plant ', plant, ', which is one. Check haul_distance.'
    ) as message
from vm0039_jobs
join routes using (job, plant)
where project_type = 'patching' and plant in (select plant from plants where type != 'cold')
