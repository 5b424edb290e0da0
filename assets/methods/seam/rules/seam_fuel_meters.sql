-- title: Each fuel and meter is billed for those days
-- clause: Alberta protocol Table 2.4, P15; section 2.6.1 c
-- examines: utility_bills
-- waivable: yes
-- follows: utility_bills stock_counts stock_balance bill_dates unknown_plant unplaced_record
select *, 0 as examined from seam_meter_gaps
union all by name
select gap.*, credit_unit, 0 as examined
from seam_meter_gaps as gap
join seam_billed_years as unit on unit.plant = gap.plant and year = year(first_date)
where not waivable
union all by name
select count(*) as examined from seam_cover join meters using (plant, pool)
