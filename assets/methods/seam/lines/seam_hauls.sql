-- One row for each such job's share of each load of aggregate, bitumen or mix.
with loads as (
    select
        *, month_of(date) as month, pool_of('manifests', material, leg, plant) as pool,
        case when pool = 'mix.seam' then 'mix' when is_aggregate(material) then 'aggregate' else material end as item
    from manifests
    where exists (from seam_job_plants) and item in ('mix', 'aggregate', 'bitumen')
),

taken as (
    select loads.* replace (seam_job_plants.plant as plant), 1.0::double as share
    from loads join seam_job_plants using (job)
    union all by name
    select loads.* replace (shares.job as job), shares.share
    from loads join seam_haul_shares as shares using (plant, pool, month)
    where loads.job is null
)

select
    record_id, row, date, month, plant, job, item, share, net_t, litres_per_100km,
    trips * distance_mi * setting('km_per_mi') / case distance_basis when 'logged' then 2 else 1 end
        as one_way_km
from taken
