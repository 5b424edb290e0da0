-- title: Each machine has one maker
-- clause: VM0039 section 8.3; Appendix B
-- examines: equipment_logs
-- waivable: yes
select
    arg_min(record_id, (rows, record_id)) as record_id, json_array(machine, type)::varchar as subject,
    case when count(*) > 1 then 'warn' end as severity,
    concat(
        'Machine ', min(equipment_id), ' is logged with different makers (',
        string_agg(coalesce(maker, 'blank'), ', ' order by maker),
        '), and the maker picks its emission factor. Give the same one on every row.'
    ) as message
from (
    select
        lower(equipment_id) as machine, lower(type) as type, lower(manufacturer) as maker,
        min(equipment_id) as equipment_id, count(*) as rows, min(record_id) as record_id
    from vm0039_machine_days
    where equipment_id is not null
    group by all
)
group by machine, type
