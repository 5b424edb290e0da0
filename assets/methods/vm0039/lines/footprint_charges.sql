-- One row for each line of Appendix A's footprint of hot and warm mix. It earns nothing.
-- form: view
select activity.* replace (hot_jobs.plant as plant), 1.0::double as share
from vm0039_activity as activity
join hot_jobs on hot_jobs.job = activity.job and has_footprint
where item in ('hma', 'wma') or (activity.job not in (select job from vm0039_jobs) and item is distinct from 'seam')
union all by name
select activity.* replace (shares.job as job), shares.share
from vm0039_activity as activity
join footprint_shares as shares using (plant, pool, month)
where activity.job is null
union all by name
select *, 1.0::double as share from vm0039_materials where mix in ('hma', 'wma')
