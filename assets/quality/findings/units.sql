-- One row for each credit unit. A unit that is held or not eligible earns nothing, but its loss still counts.
select
    unit.*, coalesce(hold.is_held, false) as held,
    (eligible and not held) or reduction_t < 0 as counts,
    case when counts then reduction_t else 0 end as creditable_t
from credit_units as unit
left join (select distinct method, credit_unit, true as is_held from holds) as hold using (method, credit_unit)
