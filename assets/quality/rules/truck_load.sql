-- title: Each load suits a truck
-- clause: VM0039 sections 8.2 and 8.3
-- examines: manifests
-- within: the file
-- waivable: yes
select
    record_id, true as by_file, with_load as examined,
    case
        when suspect_id is null or net_t / trips is null then null
        when net_t / trips <= high('truck_load') then case when net_t / trips < low('light_load') and trips > 1
            then 'warn' end
        when with_weights = 1 and severity_of(weight_gap_t, net_t) = 'block' and net_t > weighed_t then null
        -- One row may give a job's whole tonnage and all the miles driven for it.
        when distance_basis = 'logged' and trips = 1
            and distance_mi / (net_t / high('truck_load')) >= low('miles_per_load')
            then 'warn'
        else coalesce(severity_of(net_t / trips - high('truck_load'), high('truck_load')), 'warn')
    end as severity,
    concat(
        'This ticket has ', shown(net_t), ' t on ', shown(trips), ' trip', case when trips != 1 then 's' end,
        ', and a truck carries up to ', shown(high('truck_load')), ' t. Check trips, the unit and the decimal point.',
        case when net_t / trips > high('truck_load')
            then ' For larger trucks, set truck_capacity_t under [quality].' end
    ) as message
from ticket_groups
