-- title: Fuel is billed only to plants that make hot mix
-- clause: VM0039 Eq. 5
-- examines: utility_bills
-- waivable: yes
select
    record_id, json_array(plant, energy)::varchar as subject,
    case when plant not in (select plant from batches where is_hot(mix) and plant is not null)
        then 'warn' end as severity,
    concat(
        'Plant ', plant, ' makes no hot mix, and VM0039 counts its fuel through equipment hours, so its ', energy,
        ' bills make no line. Check that the machines that burn it are in the equipment logs.'
    ) as message
from bills
where energy != 'electricity' and plant in (from vm0039_plants)
