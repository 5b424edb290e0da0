-- One row for each meter or tank that is billed by period.
select
    plant, pool, energy, meter, is_piped, min(label) as label, min(first_day) as first_day, max(last_day) as last_day,
    arg_min(record_id, (first_day, record_id)) as first_record, arg_max(record_id, (last_day, record_id)) as last_record
from supplies
where not is_delivery
group by all
