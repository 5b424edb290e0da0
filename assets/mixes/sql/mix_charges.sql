-- One row for each record's quantity and each gas that prices it. With no factor, its kg is null.
-- form: view
with quantities as (
    -- An emulsion with no factor of its own counts as the binder in it: all of it, where its job gives no residue.
    select
        'A1' as stage, design as pool, record_id, row, date, plant, material as item, modifier, basis, 't' as unit,
        if(as_binder, 'material.bitumen.neat', concat_ws('.', 'material', material, modifier)) as rate,
        mass_t * if(as_binder, coalesce(emulsion_residue_pct, 100) / 100, 1) as quantity,
        if(as_binder, 'As its residue of binder', note) as note
    from (
        select
            *, material = 'emulsion' and plant not in (select plant from prices where rate = 'material.emulsion') as as_binder
        from ingredients
    )
    union all by name
    select
        'A2' as stage, pool, record_id, row, date, plant, material as item, basis, 't_km' as unit, mode as rate,
        net_t * one_way_km as quantity, if(record_id is null, 'By a distance in the project file', null) as note
    from deliveries
    union all by name
    select
        'A3' as stage, 'plant' as pool, record_id, row, date, plant, energy as item, unit, quantity,
        if(estimated, 'estimated', 'measured') as basis,
        unnest(if(energy = 'electricity', [energy], ['fuel.' || energy, 'fuel.' || energy || '.upstream'])) as rate
    from period_bills
)

select quantities.*, gas, factors, quantity * kg_co2e_per_unit as kg_co2e
from quantities
left join prices
    on (prices.rate, prices.plant, prices.unit) = (quantities.rate, quantities.plant, quantities.unit)
    and date between valid_from and valid_to
