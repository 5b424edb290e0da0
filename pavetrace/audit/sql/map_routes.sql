-- One row for each route whose distance is from a map and is charged to a credit: its first ticket.
select
    supplier, plant, job, leg, material, distance_mi, distance_basis,
    source_of(min(record_id)) as source_id, arg_min(row, record_id) as row
from tickets
semi join (from charges where method != 'footprint') using (record_id)
where distance_basis = 'map'
group by supplier, plant, job, leg, material, distance_mi, distance_basis
order by source_id, row
