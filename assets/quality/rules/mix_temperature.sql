-- title: Outlet temperatures suit the mix
-- clause: VM0039 section 8.3; Alberta protocol, Protocol Applicability, item 2
-- examines: production
-- within: the file
-- waivable: yes
select
    record_id, true as by_file,
    case
        when not is_hot(mix) then case when mix_temp_c > high('temperature.cold') then 'warn' end
        -- Too low a figure saves fuel on paper, and can hide overheated mix. Too high a one is its method's to judge.
        when is_credited_mix(mix) then case when mix_temp_c < low('temperature.hot') and in_period then 'block' end
        when mix_temp_c not between low('temperature.hot') and high('temperature.hot') then 'warn'
    end as severity,
    concat(
        'An outlet temperature of ', shown(mix_temp_c), ' C does not suit ', mix,
        ' mix. Check temp_unit (C or F), the decimal point and the mix.'
    ) as message
from batches
where mix_temp_c is not null and mix is not null
