-- One row for each record, source and gas. The days of a bill are put together by month.
with wanting as (
    from seam_material_charges
    union all by name from seam_fuel_charges
    union all by name from seam_default_stack_charges
    union all by name from seam_haul_charges
),

priced as (
    select
        wanting.*, lookup.gas, leading_factors || lookup.factors as factors,
        case when lookup.factors is null then concat(
            'The protocol prints no factor for ', replace(replace(factor_name, '_', ' '), '.', ' '),
            ', and pavetrace.toml has none for these dates. Add one under [[factors]]: name = "', factor_name,
            '.co2e" (or one each for .co2, .ch4 and .n2o), with its value, unit, source and uncertainty_pct.'
        ) end as needs
    from wanting
    left join lookup
        on (lookup.method, lookup.name, lookup.plant, lookup.unit) = ('seam', factor_name, wanting.plant, factor_unit)
        and date between lookup.valid_from and lookup.valid_to
),

lines as (
    select
        'seam' as method, seam_unit(plant, month) as credit_unit, plant, job, month, side,
        if(is_unreconciled, 'unreconciled', line.source) as source, table_name || ', ' || line.source as equation,
        item, note, basis, gas,
        case when count(*) = 1 then any_value(quantity) else exact_sum(quantity) end as quantity,
        unit, coalesce(share, 1) as share, factors, needs, record_id, row
    from (from priced union all by name from seam_tested_stack_charges) as line
    group by
        plant, job, month, side, line.source, is_unreconciled, table_name, item, note, basis, gas, unit, share, factors,
        needs, record_id, row
)

from lines
union all by name
select lines.* replace (
    'unreconciled' as source, -quantity as quantity, factors || ' ' || cut.key as factors, cut.citation as note
)
from lines
join seam_cuts as cut using (credit_unit)
where side = 'baseline'
