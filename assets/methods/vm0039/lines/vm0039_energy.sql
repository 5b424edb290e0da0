-- One row for each bill's days in a month: energy x factor (Eq. 7; fuel only in footprints, as Table A1).
with days as (
    select *, 'plant' as source from energy_days
    union all by name
    select energy_days.*, 'unreconciled' as source, key as unbilled_key, citation as note
    from energy_days
    join (from bill_differences where side = 'project') using (record_id)
)

select
    record_id, row, min(day) as date, days.plant, null::varchar as job,
    days.source, note, case energy when 'electricity' then 'Eq. 7' else 'Table A1' end as equation,
    energy as item, exact_sum(quantity) as quantity, days.unit, lookup.gas,
    coalesce(unbilled_key || ' ', '') || lookup.factors as factors,
    case when estimated then 'estimated' else 'measured' end as basis,
    case when lookup.factors is null then
        'There is no factor for this plant''s ' || energy || '. In pavetrace.toml, '
        || case energy when 'electricity' then 'set the plant''s egrid_subregion, or ' else '' end
        || 'add a cited one under [[factors]].'
    end as needs,
    -- A meter that serves only the hot mix plant is shared as its fuel is.
    case when hot.meter is null then pool_of('utility_bills', energy, null, null) else 'fuel' end as pool
from days
left join (select distinct plant, meter from vm0039_hot_meters) as hot
    on (hot.plant, hot.meter) = (days.plant, lower(days.meter))
left join lookup
    on lookup.method = 'vm0039' and lookup.plant = coalesce(days.plant, '') and lookup.unit = days.unit
    and lookup.name = case energy when 'electricity' then energy else 'fuel.' || energy end
    and day between lookup.valid_from and lookup.valid_to
where energy is not null and days.unit is not null
group by
    record_id, row, month_of(day), in_period(day), days.plant, days.source, note, unbilled_key, hot.meter, energy,
    days.unit, estimated, lookup.gas, lookup.factors
