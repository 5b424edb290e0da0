-- title: The mix that a central plant made was hauled to the site
-- clause: VM0039 section 8.2
-- examines: manifests
-- waivable: yes
-- follows: manifests production jobs job_details cold_mix_without_job conflict unknown_job unknown_plant unplaced_record
-- Where the last months have no tickets yet and the earlier ones are borne out, only the last wait.
with ticketed as (
    from vm0039_tonnes
    qualify month <= max(case when hauled_t > 0 then month end) over (partition by job)
),

awaited as (
    select job, (max(month) + interval 1 month)::date as awaited_from
    from ticketed
    group by job
    having severity_of(sum(due_t - hauled_t), sum(due_t)) is distinct from 'block'
)

select
    record_id, job as subject, job as credit_unit, awaited_from,
    coalesce(severity_of(made_t - hauled_t, made_t), warning_of(hauled_t - made_t, made_t)) as severity,
    concat(
        'Job ', job, ' made ', shown(made_t), ' t, but its tickets show ', shown(hauled_t), ' t hauled to the site. ',
        case when made_t > hauled_t then 'Upload the missing tickets, or correct the tonnes.'
            else 'Look for missing production, or tickets entered twice.'
        end
    ) as message
from vm0039_hauled
left join awaited using (job)
where process = 'ccpr' and hauled_t > 0
