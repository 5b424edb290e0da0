-- title: Machines with telematics hours are assigned to a plant or job
-- clause: VM0039 section 8.2
-- examines: hour_meters
-- waivable: yes
select
    record_id, lower(equipment_id) as subject, case when type is null then 'block' end as severity,
    concat(
        'Machine ', equipment_id, ' worked, by its hour counter, but nothing says what it is or where. Add [equipment."',
        equipment_id, '"] to pavetrace.toml with its type and its job or plant. ',
        'If it did no work for this project, waive this finding.'
    ) as message
from machine_time
semi join counter_steps using (record_id)
