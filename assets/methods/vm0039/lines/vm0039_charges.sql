-- One row for each ledger line of this method, and of its footprints.
-- form: view
with baseline as (
    select
        *, 'vm0039' as method, job as credit_unit, 'baseline' as side, 'baseline' as source, mix as item,
        'co2e' as gas, produced_t as quantity, 't' as unit, 1.0::double as share, null::varchar as note,
        case when factors is null then
            'VM0039 has no benchmark before 2014. Correct the date, or set crediting_start in pavetrace.toml.'
        end as needs
    from vm0039_baseline
),

borne_out as (
    from baseline
    union all by name
    select baseline.* replace (
        'unreconciled' as source, -quantity as quantity, factors || ' ' || cut.key as factors, cut.citation as note
    )
    from baseline
    join vm0039_cuts as cut using (credit_unit, month)
)

from borne_out
union all by name
select * replace (
    'baseline_discount' as source, -quantity as quantity, factors || ' ' || key_of('baseline_discount') as factors
)
from borne_out
where value_of('baseline_discount') > 0
union all by name
select *, 'vm0039' as method, job as credit_unit, 'project' as side from vm0039_credited
union all by name
select *, 'footprint' as method, 'project' as side from footprint_charges
