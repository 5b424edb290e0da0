-- title: The mix that a central plant made was hauled to the site
-- clause: VM0039 section 8.2
-- examines: manifests
-- waivable: yes
-- follows: manifests production jobs job_details cold_mix_without_job conflict unknown_job unknown_plant unplaced_record
select
    record_id, job as subject, job as credit_unit,
    coalesce(severity_of(made_t - hauled_t, made_t), warning_of(hauled_t - made_t, made_t)) as severity,
    concat(
        'Job ', job, ' made ', shown(made_t), ' t, but its tickets show ', shown(hauled_t), ' t hauled to the site. ',
        case when made_t > hauled_t then 'Upload the missing tickets, or correct the tonnes.'
            else 'Look for missing production, or tickets entered twice.'
        end
    ) as message
from vm0039_hauled
where process = 'ccpr' and hauled_t > 0
