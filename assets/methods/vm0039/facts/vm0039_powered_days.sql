-- One row for each day on which a central plant's electricity is needed.
select plant, 'electricity' as pool, date as day, true as is_production, min(record_id) as record_id
from vm0039_days
where process = 'ccpr' and plant in (select plant from plants)
group by plant, date
