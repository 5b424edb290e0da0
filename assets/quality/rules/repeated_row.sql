-- title: No row is entered twice in one file
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: reconciled_records
-- within: the file
-- waivable: yes
select
    record_id, file as subject, 'warn' as severity, 0 as examined,
    'This row repeats an earlier one in the file exactly, so it counts once. '
    || 'If they are separate, give each its own batch or ticket number.' as message
from dropped
join candidates using (record_id)
where reason = 'duplicate' and by_record not in (select record_id from dropped)
union all by name
select sum(records) as examined from sources
