-- One row for each material in each production record.
select record_id, row, date, month, in_period, plant, job, mix, left(column_name, -2) as material, mass_t
from batches
unpivot (mass_t for column_name in (columns(lambda name: suffix(name, '_t') and is_material(left(name, -2)))))
where mass_t > 0
