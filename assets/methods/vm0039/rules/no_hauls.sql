-- title: Each credited job has hauls
-- clause: VM0039 Eq. 3 and 4
-- examines: manifests
-- waivable: no
-- follows: manifests jobs job_details unknown_job unknown_plant unplaced_record
select
    record_id, job as subject, job as credit_unit,
    case
        when process = 'ccpr' then case when hauled_t = 0 then 'block' end
        when job not in (
            select job from line_totals
            where method = 'vm0039' and source in ('to_plant', 'to_site') and job is not null
        ) then 'block'
    end as severity,
    concat(
        'Job ', job, ' made ', shown(tonnes), ' t, but no ticket shows ',
        case process when 'ccpr' then 'its mix going to the site' else 'its materials arriving' end,
        '. Upload its manifests.'
    ) as message
from vm0039_hauled
