-- title: Rows that a file's new version no longer has are listed
-- clause: Alberta protocol section 2.6.1 b
-- examines: reconciled_records
-- waivable: yes
select
    old_record_id as record_id, json_array(old_file, by_upload)::varchar as subject,
    case when action = 'removed' and old_upload not in (select upload from supersessions where action = 'replace')
        then 'warn'
    end as severity,
    'A later version of this file no longer has this row of the earlier one, so it is withdrawn. '
    || 'If it should count, upload it again.' as message
from changes
