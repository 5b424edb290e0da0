-- title: A job with hauls or hours has production
-- clause: VM0039 section 8.3
-- examines: jobs
-- waivable: yes
-- follows: production cold_mix_without_job
select
    record_id, job as subject, case when not has_production then 'warn' end as severity,
    concat(
        'Job ', job, ' has tickets or equipment logs but no cold mix production. Its emissions are deducted, and it ',
        'earns nothing until its production is uploaded.'
    ) as message
from vm0039_jobs
where not is_outside_period
