-- One row for each batch, side and gas: the mixer's stack (B11, P15), from tests.
-- form: view
with mix as (
    select record_id, row, date, month, plant, job, 'project' as side, produced_t as quantity, 't' as unit, '' as to_tonnes
    from seam_batches
    union all by name
    select *, 'baseline' as side from seam_baseline_mix
)

select
    record_id, row, date, month, mix.plant, job, mix.side, 'stack' as item, rate.gas,
    case mix.side when 'baseline' then 'B11' else 'P15' end as source,
    -- Without tests, a thinner pavement earns nothing here either.
    case when is_complete then quantity else coalesce(least(tonnes, mass_t), quantity) end as quantity,
    case when is_complete then unit else 't' end as unit,
    case when is_complete then to_tonnes else '' end || rate.key as factors,
    case when is_contingency then 'contingency' else coalesce(basis, 'measured') end as basis,
    'Table 2.4' as table_name
from mix
join seam_stack_rates as rate on (rate.plant, rate.side, rate.year) = (mix.plant, mix.side, year(date))
where rate.key is not null
