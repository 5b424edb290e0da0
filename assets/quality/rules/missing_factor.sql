-- title: Every quantity has a cited factor
-- clause: VM0039 section 8.1; Alberta protocol Table 2.4
-- examines: ledger_totals
-- waivable: no
-- follows: unknown_plant unplaced_record
with unpriced as (
    from charges where factors is null and exists (from charge_totals where factors is null)
)

select
    record_id, needs as subject, case when method = 'footprint' then 'warn' else 'block' end as severity,
    needs as message, case when method != 'footprint' then method end as method, credit_unit, 1 as examined
from unpriced
union all by name
select sum(lines) as examined from line_totals
