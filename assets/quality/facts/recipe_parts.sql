-- One row for each material of each production record, with bitumen and emulsion as one binder.
select record_id, binder_or(material) as material, exact_sum(mass_t) as mass_t 
from (
    select record_id, material, mass_t from material_uses
    union all select record_id, 'rap', ras_t from batches where ras_t > 0
)
group by all
