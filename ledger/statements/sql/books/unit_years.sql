-- One row for each unit's year, or two where only its later months are held.
-- What is held or not eligible can only deduct, however the period cuts it.
with totals as (
    select run, method, credit_unit, vintage, is_held, exact_sum(reduction_kg) as total_kg
    from closed_lines
    group by all
)

select totals.*, plant, job, coalesce(eligible, true) and not is_held as earns, earns or total_kg < 0 as counts
from totals
left join standings using (run, method, credit_unit)
