-- title: A thinner pavement's aggregate, bitumen and mix were all hauled
-- clause: Alberta protocol Table C1
-- examines: manifests
-- waivable: yes
-- follows: manifests production conflict unknown_job unknown_plant unplaced_record
with used as (
    select job, item, exact_sum(mass_t) as mass_t from seam_materials
    where side = 'project' and item != 'seam' group by all
    union all
    select job, 'mix', exact_sum(produced_t) from seam_batches where not is_waste group by job
)

select
    thinner.record_id, json_array(job, item)::varchar as subject,
    severity_of(mass_t - coalesce(hauled_t, 0), mass_t) as severity,
    concat(
        'Job ', job, ' used ', shown(mass_t), ' t of ', item, ', but its tickets show ', shown(coalesce(hauled_t, 0)),
        ' t. Upload the missing tickets, or correct the tonnes.'
    ) as message
from used
join seam_thinner_jobs as thinner using (job)
left join seam_haul_scales using (job, item)
