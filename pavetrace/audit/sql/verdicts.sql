-- One row for each unit that the statement (run 0) credits, and that the recomputation (run 1) does not.
with closed as (
    select distinct run, method, credit_unit from charges where strftime(month, '%Y-%m') <= $through
),

stated as (
    select method, credit_unit from closed left join units using (run, method, credit_unit)
    where run = 0 and method != 'footprint' and credit_unit is not null and coalesce(eligible and not held, true)
)

select method, credit_unit, coalesce(eligible, false) as eligible
from stated
left join (from units where run = 1) using (method, credit_unit)
where coalesce(held or not eligible, true)
order by method, credit_unit
