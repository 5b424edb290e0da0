-- title: SEAM mix has bitumen and SEAM
-- clause: Alberta protocol Table 2.4, P3 and P4
-- examines: production
-- waivable: no
-- follows: stock_counts stock_balance
select
    record_id, item as subject, true as by_file,
    case when mass_t is null then 'block' end as severity,
    'This row of SEAM mix has no ' || item || '. Fill it in, or upload a stock count of ' || item
    || ' that covers its date.' as message
from seam_materials
anti join (from problems where not waivable) using (record_id)
where side = 'project' and item != 'aggregate'
