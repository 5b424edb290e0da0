-- One row for each ledger line: a record's quantity x the design's share x factors is kg CO2e.
-- form: view
select
    plant, design, stage, coalesce(hauled, item) as item, rate, month_of(date) as month, basis, note, gas,
    quantity, unit, share, factors, kg_co2e * share as kg_co2e, record_id, file, sha256, sheet, mix_charges.row
from mix_charges
join shares using (plant, stage, pool)
left join sources on source_id = source_of(record_id)
