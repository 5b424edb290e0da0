-- title: Lifetime hour counters only rise
-- clause: VM0039 section 8.3
-- examines: hour_meters
-- within: the file
-- waivable: yes
select
    record_id, case when fell then 'block' end as severity,
    concat(
        'The hour counter of ', equipment_id, ' fell from ', shown(previous_hours), ' to ', shown(lifetime_hours),
        '. It is taken as a new meter that started from zero, and ', shown(rise_hours), ' hours are charged. ',
        'If the meter was replaced, waive this finding; if not, withdraw the wrong reading.'
    ) as message
from counter_steps
