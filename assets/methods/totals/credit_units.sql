-- One row for each thing that is credited or held as a whole: a job, or a plant's month.
with totals as (
    select method, credit_unit, exact_sum(reduction_kg) / 1000 as reduction_t from line_totals group by all
)

select method_units.*, coalesce(totals.reduction_t, 0) as reduction_t
from method_units
left join totals using (method, credit_unit)
