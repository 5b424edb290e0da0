-- One row for each finding and each unit that it touches.
with blocking as (
    select distinct id, method, credit_unit, scope_id from scoped_flags where severity = 'block'
)

select id, method, credit_unit from blocking semi join credit_units using (method, credit_unit)
union
select id, touches.method, touches.credit_unit
from blocking
join touches using (scope_id)
where blocking.credit_unit is null and coalesce(blocking.method = touches.method, true)
