-- title: Each credited job has equipment hours
-- clause: VM0039 Eq. 8
-- examines: equipment_logs
-- waivable: no
-- follows: equipment_logs jobs job_details machine_time unknown_job unplaced_record
select
    record_id, job as subject, job as credit_unit,
    case when job not in (select job from vm0039_machine_days where hours > 0) then 'block' end as severity,
    concat('Job ', job, ' laid ', shown(tonnes), ' t, but no equipment log has hours for it. Upload its logs.')
        as message
from vm0039_credited_jobs
