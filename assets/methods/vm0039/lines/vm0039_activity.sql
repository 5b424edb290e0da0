-- One row for each emission other than materials, before it is given to a job.
-- form: view
select *, month_of(date) as month
from (from vm0039_hauls union all by name from vm0039_equipment union all by name from vm0039_energy)
