-- title: Logged distances agree with the map
-- clause: VM0039 section 8.2
-- examines: manifests
-- within: the file
-- waivable: yes
select
    record_id, true as by_file, with_map as examined,
    case
        when suspect_id is null then null
        when distance_mi < by_map_mi - high('odometer_slack') then severity_of(by_map_mi - distance_mi, by_map_mi)
        when distance_mi > by_map_mi * high('map_distance') + high('odometer_slack') then 'warn'
    end as severity,
    concat(
        'This ticket gives ', shown(distance_mi), ' mi, where the map gives ', shown(by_map_mi), ' mi',
        case when distance_basis = 'logged' then ' for the whole trip' end,
        '. Check the distance, and distance_basis: "logged" is all the miles driven, "one_way" is half.'
    ) as message
from ticket_groups
