-- title: The outlet temperature of SEAM mix is monitored, and within the limit
-- clause: Alberta protocol, Protocol Applicability, items 1 and 2
-- examines: production
-- waivable: no
select
    record_id, is_waste::varchar as subject, true as by_file,
    case when mix_temp_c is null then 'block' when is_waste then 'warn' end as severity,
    case when is_waste then concat(
        shown(produced_t), ' t of SEAM mix left the plant at ', shown(mix_temp_c), ' C, above the limit of ',
        shown(value_of('temperature_limit')), ' C. It is waste: it earns nothing and its emissions stay. ',
        case when mix_temp_c > high('temperature.hot') then 'If the figure is in F, correct temp_unit.'
            else 'Keep the record of its disposal.'
        end
    ) else 'This row of SEAM mix has no outlet temperature. Fill in mix_temp and temp_unit.' end as message
from seam_batches
anti join (from problems where field in ('mix_temp', 'temp_unit') and not waivable) using (record_id)
