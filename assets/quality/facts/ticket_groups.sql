-- One row for each suspect ticket, and for the rest of each route that go about the same distance.
-- The rules on single tickets share this one pass.
with measured as (
    select
        *, net_t / trips as load_t, gross_t - tare_t as weighed_t,
        -- A row of several trips may give the gross and tare of one.
        least(abs(net_t - weighed_t), abs(net_t - weighed_t * trips)) as weight_gap_t,
        map_distance_mi * case distance_basis when 'logged' then value_of('legs_per_trip') else 1 end as by_map_mi,
        load_t > high('truck_load') or (load_t < low('light_load') and trips > 1)
            or weight_gap_t > net_t * setting('warn_pct') / 100
            or distance_mi not between by_map_mi - high('odometer_slack') and by_map_mi * high('map_distance')
            as is_suspect
    from manifests
)

select
    plant, job, leg, material, supplier, distance_basis,
    floor(2 * log2(nullif(distance_mi, 0))) as distance_band,
    case when is_suspect then record_id end as suspect_id, min(record_id) as record_id,
    count(*) as tickets, count(load_t) as with_load, count(weight_gap_t) as with_weights,
    count(by_map_mi + distance_mi) as with_map,
    min(net_t) as net_t, min(trips) as trips, min(weighed_t) as weighed_t, min(weight_gap_t) as weight_gap_t,
    min(distance_mi) as distance_mi, min(by_map_mi) as by_map_mi
from measured
group by all
