-- title: A job recycled in place takes no mix from a plant
-- clause: VM0039 section 7.2.2
-- examines: jobs
-- waivable: yes
select
    record_id, job as subject, job as credit_unit,
    case when job in (select job from daily_loads where material = 'fsb' and leg = 'to_site' and job is not null)
        then 'block'
    end as severity,
    concat(
        'Job ', job, ' is ', process, ', made in place, but tickets show mix hauled to it. ',
        'If a central plant made the mix, set its process to ccpr and name the plant.'
    ) as message
from vm0039_credited_jobs
where process != 'ccpr'
