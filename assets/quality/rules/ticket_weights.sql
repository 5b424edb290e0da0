-- title: Net is gross less tare
-- clause: VM0039 section 8.2
-- examines: manifests
-- within: the file
-- waivable: yes
select
    record_id, true as by_file, with_weights as examined,
    case
        when suspect_id is null then null
        -- Too much net can bear out tonnes that were never made or delivered.
        when net_t > weighed_t then severity_of(weight_gap_t, net_t)
        else warning_of(weight_gap_t, net_t)
    end as severity,
    concat(
        'This ticket''s net is ', shown(net_t), ' t, but gross less tare is ', shown(weighed_t),
        ' t. Correct it from the paper ticket.'
    ) as message
from ticket_groups
