-- One row for each factor that is worked out from records.
select
    bitumen_factor as key, 'baseline bitumen of plant ' || plant as name, bitumen_kg as value, 'kg/t' as unit,
    'Bitumen over hot mix in the plant''s records of the baseline years' as citation
from seam_recipes
where from_records
union all by name
select
    aggregate_factor as key, 'baseline aggregate of plant ' || plant as name, aggregate_t as value, 't/t' as unit,
    'The baseline recipe less its bitumen (Table 2.4, B3)' as citation
from seam_recipes
union all by name
select
    key, name, value, unit || '/t' as unit,
    'Fuel over hot mix in the plant''s records of the baseline years' as citation
from seam_fuel_rates
union all by name
select
    key, name, baseline_t_per_km as value, 't/km' as unit, coalesce(baseline_source, 'No source given') as citation,
    baseline_uncertainty_pct as uncertainty_pct
from seam_thinner_jobs
union all by name
select distinct
    key, name, value, 'kg/kg' as unit,
    case when is_purchases then 'Purchases (Table 2.5)' else 'Stock reconciliation (Table 2.4)' end as citation
from seam_stock_doses
union all by name
select
    key, name, gas, value, 'kg/t' as unit,
    case
        when not is_complete then 'Tests are missing: a rate that gives no net stack credit (Table 2.5)'
        when is_contingency then 'Interpolated between the tests before and after (Table 2.5)'
        else 'Mean of the plant''s stack tests (Table 2.4)'
    end as citation
from seam_stack_rates
where value is not null
union all by name
select key, name, value, 't/t' as unit, citation from seam_haul_scales where key is not null
union all by name
select key, name, value, unit || '/t' as unit, 'Billed beyond the plant''s own readings, over its hot mix' as citation
from seam_unread_rates
union all by name
select key, name, value, unit, citation from seam_cuts
