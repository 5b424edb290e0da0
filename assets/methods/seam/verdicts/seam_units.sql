-- One row for each plant's month with SEAM mix or a line.
select distinct
    seam_unit(plant, month) as credit_unit, plant, null::varchar as job,
    month as first_month, month as last_month, true as eligible
from (select plant, month from seam_batches union all select plant, month from seam_charges)
where month is not null
