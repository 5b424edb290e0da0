-- One row for each entry, with its lot and its source row. A reversal is negative.
-- form: view
select
    lot, reversal, entry.run, entry.method, entry.credit_unit, plant, job, month, side, source, equation, item, note,
    basis, gas, quantity, unit, share, factors, case when reversal then -kg_co2e else kg_co2e end as kg_co2e,
    record_id, sources.file, sources.sha256, sources.sheet, entry.row
from new_entries as entry
join lots on (lots.method, lots.vintage, lots.kind) = (entry.method, entry.vintage, entry.kind)
    and lots.credit_unit is not distinct from entry.credit_unit
left join sources on sources.run = entry.run and sources.source_id = source_of(record_id)
