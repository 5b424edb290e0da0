-- title: Each bill ends after it starts
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: utility_bills
-- within: the file
-- waivable: no
select
    record_id, true as by_file, case when start > "end" then 'block' end as severity,
    concat('This bill ends on ', "end", ', before it starts on ', start, '. Correct the dates.') as message
from bills
where start is not null and "end" is not null
