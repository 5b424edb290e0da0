-- title: Each of a central plant's meters is billed for those days
-- clause: VM0039 section 8.2.1
-- examines: utility_bills
-- waivable: yes
-- follows: utility_bills bill_dates unknown_plant unplaced_record
select *, 0 as examined from meter_gaps('vm0039_cover')
union all by name
select count(*) as examined from vm0039_cover join meters using (plant, pool)
