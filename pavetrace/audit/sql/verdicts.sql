-- One row for each unit with a month that the statement (run 0) credits, and that the recomputation (run 1) does not.
with verdicts as (
    from units union all by name select null::date as held_from where false
),

months as (
    select run, method, credit_unit, month, eligible, eligible and not (held and coalesce(month >= held_from::date, true)) as earns
    from (select distinct run, method, credit_unit, month from charges where strftime(month, '%Y-%m') <= $through)
    left join verdicts using (run, method, credit_unit)
    where method != 'footprint' and credit_unit is not null
)

select distinct method, credit_unit, coalesce(found.eligible, false) as eligible
from (from months where run = 0 and earns is not false) as stated
left join (from months where run = 1) as found using (method, credit_unit, month)
where found.earns is not true
order by method, credit_unit
