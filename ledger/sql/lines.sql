-- One row for each ledger line: quantity x share x rate = kg CO2e, with the row that it came from.
create view lines as
select
    charges.method, charges.credit_unit, charges.plant, charges.job, charges.month,
    charges.side, charges.source, charges.equation, charges.item, charges.note, charges.basis, charges.gas,
    charges.quantity, charges.unit, charges.share, charges.factors,
    charges.quantity * charges.share * rates.kg_gas_per_unit as kg_gas,
    charges.quantity * charges.share * rates.kg_co2e_per_unit as kg_co2e,
    coalesce(units.counts, charges.method != 'footprint') or coalesce(charges.month < units.held_from::date, false)
        as counts,
    charges.record_id, sources.file, sources.sha256, sources.sheet, charges.row
from charges
join rates using (factors, gas)
-- A run of the first edition has no held_from.
left join (from units union all by name select null::date as held_from where false) as units using (method, credit_unit)
left join sources on sources.source_id = source_of(charges.record_id);
