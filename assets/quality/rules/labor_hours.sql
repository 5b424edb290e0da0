-- title: Operating hours agree with labor hours
-- clause: VM0039 section 8.2.1
-- examines: equipment_logs
-- within: the file
-- waivable: yes
select
    record_id, true as by_file,
    case
        when hours / labor_hours < low('hours_per_labor') - 1e-9
            -- A backhoe may stand all day. The machine that mills or lays the mix cannot.
            then case when regexp_matches(lower(type), 'pav|mill|recycl|reclaim') then 'block' else 'warn' end
        when hours / labor_hours > high('hours_per_labor') then 'warn'
    end as severity,
    concat(
        'This ', type, ' ran ', shown(hours), ' hours in ', shown(labor_hours), ' labor hours. ',
        'Check both against the daily report. If they are right, waive this finding.'
    ) as message
from equipment_logs
where hours > 0 and labor_hours > 0
