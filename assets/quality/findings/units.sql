-- One row for each credit unit. What is held or not eligible earns nothing, but its loss still counts.
-- `counts` is said of all its lines; those of months before `held_from` count in any case.
with widest as (
    select method, credit_unit, held_from, earlier_t, true as is_held
    from holds
    qualify row_number() over (partition by method, credit_unit order by held_from nulls first) = 1
)

select
    unit.*, coalesce(is_held, false) as held, held_from,
    (eligible and not held) or reduction_t < coalesce(earlier_t, 0) as counts,
    case when counts then reduction_t else coalesce(earlier_t, 0) end as creditable_t
from credit_units as unit
left join widest using (method, credit_unit)
