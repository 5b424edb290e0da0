-- One row for each unit that a finding holds, and the tonnes that it holds there.
-- A unit is held in part only where its earlier months earn something.
with blocked as (
    from touched_units where id in (select id from findings where severity = 'block')
),

earlier as (
    select method, credit_unit, from_month, exact_sum(reduction_kg) / 1000 as earlier_t
    from (select distinct method, credit_unit, from_month from blocked)
    join line_totals using (method, credit_unit)
    semi join (from credit_units where eligible) using (method, credit_unit)
    where month < from_month
    group by all
    having earlier_t > 0
)

select
    id, method, credit_unit, earlier.from_month as held_from, earlier_t,
    greatest(reduction_t - coalesce(earlier_t, 0), 0) as held_t
from blocked
left join earlier using (method, credit_unit, from_month)
join credit_units using (method, credit_unit)
