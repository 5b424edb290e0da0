-- title: Tonnes that no scale weighed are borne out by weighed materials
-- clause: Alberta protocol Table 2.5, B2
-- examines: production
-- waivable: no
select
    record_id, true as by_file,
    case when coalesce(all_aggregate_t, 0) = 0 then 'block' end as severity,
    'The tonnes on this row are estimated, so its aggregate must be measured. Fill it in.' as message
from seam_batches
where estimated
