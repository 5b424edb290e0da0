-- One row for each load of a material delivered to a plant, with its distance one way.
-- form: file
select
    record_id, row, date, plant, material, supplier, coalesce(mode, 'truck') as mode, net_t,
    distance_mi * setting('km_per_mi') / if(distance_basis = 'logged', 2, 1) as one_way_km,
    distance_basis = 'map' as is_from_map
from manifests
where leg = 'to_plant' and disposition is null and date is not null and net_t > 0 and distance_mi is not null
