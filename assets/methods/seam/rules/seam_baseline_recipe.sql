-- title: The baseline years' records all give their bitumen
-- clause: Alberta protocol, Protocol Flexibility, item 3
-- examines: production
-- waivable: yes
-- follows: production
select
    record_id, plant as subject, case when coalesce(bitumen_t, 0) = 0 and produced_t > 0 then 'warn' end as severity,
    'This baseline row gives no bitumen, which lowers the baseline recipe and the credit. Fill it in.' as message
from seam_history
semi join (from seam_recipes where from_records) using (plant)
