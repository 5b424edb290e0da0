-- title: SEAM mix comes from a plant with SEAM settings
-- clause: Alberta protocol, Protocol Applicability
-- examines: production
-- waivable: no
select
    record_id, coalesce(plant, '') as subject,
    case when plant is null or plant not in (select plant from seam_plants) then 'block' end as severity,
    case when plant is null then 'This row of SEAM mix names no plant. Fill it in.'
        else concat('Plant ', plant, ' makes SEAM mix, but pavetrace.toml has no [plants.', plant, '.seam]. Add it.')
    end as message
from batches
where mix = 'seam' and in_period is not false and coalesce(plant in (select plant from plants), true)
