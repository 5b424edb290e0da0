-- title: No two rows give one record different values
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: reconciled_records
-- within: the file
-- waivable: no
select record_id, identity as subject, 'block' as severity, message, 0 as examined from conflicts
union all by name
select sum(records) as examined from sources
