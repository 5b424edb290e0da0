-- title: A thinner pavement has its source, uncertainty, lengths and fuel use
-- clause: Alberta protocol, Protocol Flexibility, item 5; Table C1
-- examines: jobs
-- waivable: no
-- follows: jobs
select
    record_id, job as subject,
    case when baseline_source is null or baseline_uncertainty_pct is null then 'block' end as severity,
    'Job ' || job || ' gives baseline_t_per_km, which needs baseline_source and baseline_uncertainty_pct.' as message
from seam_thinner_jobs
union all
select
    record_id, json_array(job, 'length')::varchar, case when coalesce(length_mi, 0) = 0 then 'block' end,
    'Job ' || job || ' is credited by the road paved. Fill in this row''s length and distance_unit.'
from seam_batches
anti join (from problems where field in ('length', 'distance_unit')) using (record_id)
where is_thinner and not is_waste
union all
select
    record_id, json_array(job, 'fuel')::varchar, case when litres_per_100km is null then 'block' end,
    'The hauls of job ' || job || ' count under Appendix C. Fill in this ticket''s litres_per_100km.'
from seam_hauls
anti join (from problems where field = 'litres_per_100km') using (record_id)
