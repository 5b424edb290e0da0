-- title: Each row of cold mix has a binder
-- clause: VM0039 Eq. 2; section 8.2
-- examines: production
-- within: the file
-- waivable: no
select
    record_id, true as by_file, case when binder_t = 0 then 'block' end as severity,
    'This row of ' || mix || ' mix has no bitumen and no emulsion. Fill in the binder that was used.' as message
from balances
where family = 'cold' and is_credited and produced_t > 0
