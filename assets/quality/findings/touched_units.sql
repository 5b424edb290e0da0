-- One row for each finding and each unit that it touches: all of it, or from the month of a record yet to come.
with blocking as (
    select distinct id, method, credit_unit, scope_id, awaited_from from scoped_flags where severity = 'block'
),

touched as (
    select id, method, credit_unit, awaited_from from blocking semi join credit_units using (method, credit_unit)
    union all
    select id, touches.method, touches.credit_unit, awaited_from
    from blocking
    join touches using (scope_id)
    where blocking.credit_unit is null and coalesce(blocking.method = touches.method, true)
)

select id, method, credit_unit, min(coalesce(awaited_from, date '0001-01-01')) as from_month from touched group by all
