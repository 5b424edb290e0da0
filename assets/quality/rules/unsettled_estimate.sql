-- title: Estimated bills are settled by actual ones
-- clause: VM0039 section 8.3; Alberta protocol Table 2.5
-- examines: utility_bills
-- waivable: yes
select
    record_id, true as by_file, case when estimated then 'warn' end as severity,
    concat(
        'The bill of ', label, ' for ', days_shown(first_day, last_day), ' is an estimate, and no actual bill has ',
        'replaced it. Upload the actual one. If the next bill made up the difference, waive this finding.'
    ) as message
from supplies
