-- title: Each row of cold mix names its job
-- clause: VM0039 section 6
-- examines: production
-- waivable: no
select
    record_id, true as by_file, case when job is null then 'block' end as severity,
    'This row of cold mix names no job, so it has no benchmark. Fill in the job.' as message
from batches
where is_vm0039_mix(mix) and in_period is not false
