-- One row for each ticket: trips x distance x (1 + DF) x the truck factor (Eq. 3, 4, A5).
-- form: view
with trucks as (
    select
        plant, gas, valid_from, valid_to, factors as logged,
        key_of('legs_per_trip') || ' ' || factors as one_way,
        key_of('legs_per_trip') || ' ' || key_of('map_allowance') || ' ' || factors as by_map
    from lookup
    where method = 'vm0039' and name = 'truck'
)

select
    record_id, row, date, manifests.plant, job,
    coalesce(leg, 'to_site') as source,
    case leg when 'to_plant' then 'Eq. 3' else 'Eq. 4' end as equation,
    material as item, trips * distance_mi as quantity, 'mi' as unit, trucks.gas,
    case distance_basis when 'logged' then logged when 'one_way' then one_way else by_map end as factors,
    case when distance_basis in ('logged', 'one_way') then 'measured' else 'estimated' end as basis,
    case when trucks.gas is null then 'The truck factor in pavetrace.toml needs co2e, or all three gases.' end as needs,
    case when job is null then pool_of('manifests', material, leg, manifests.plant) end as pool
from manifests
left join trucks on trucks.plant = coalesce(manifests.plant, '') and date between valid_from and valid_to
