-- title: Each equipment row gives its hours one of three ways
-- clause: VM0039 Eq. 8, 9 and 12
-- examines: equipment_logs
-- within: the file
-- waivable: no
select
    record_id, true as by_file,
    case
        when hours > 0 or labor_hours > 0 or (length_mi >= 0 and speed_mph is not null) then null
        when length_mi > 0 or coalesce(hours, labor_hours) is null then 'block'
    end as severity,
    'This row gives no time. Fill in hours, or labor_hours, or length and speed_mph.' as message
from equipment_logs
anti join (from problems where not waivable) using (record_id)
