-- One row for each bill's days in a month: energy x factor (Eq. 7; fuel only in footprints, as Table A1).
select
    record_id, row, min(day) as date, energy_days.plant, null::varchar as job,
    'plant' as source, case energy when 'electricity' then 'Eq. 7' else 'Table A1' end as equation,
    energy as item, exact_sum(quantity) as quantity, energy_days.unit, lookup.gas, lookup.factors,
    case when estimated then 'estimated' else 'measured' end as basis,
    case when lookup.factors is null then
        'There is no factor for this plant''s ' || energy || '. In pavetrace.toml, '
        || case energy when 'electricity' then 'set the plant''s egrid_subregion, or ' else '' end
        || 'add a cited one under [[factors]].'
    end as needs,
    pool_of('utility_bills', energy, null, null) as pool
from energy_days
left join lookup
    on lookup.method = 'vm0039' and lookup.plant = coalesce(energy_days.plant, '') and lookup.unit = energy_days.unit
    and lookup.name = case energy when 'electricity' then energy else 'fuel.' || energy end
    and day between lookup.valid_from and lookup.valid_to
where energy is not null and energy_days.unit is not null
group by
    record_id, row, month_of(day), in_period(day), energy_days.plant, energy, energy_days.unit, estimated,
    lookup.gas, lookup.factors
