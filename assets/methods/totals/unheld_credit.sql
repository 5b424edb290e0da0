-- One row for each credit unit: what it would earn if nothing were held. Lines of no unit are under ''.
select method, credit_unit, case when eligible then reduction_t else least(reduction_t, 0) end as credit_t
from credit_units
union all
select method, '', exact_sum(reduction_kg) / 1000
from line_totals
where credit_unit is null and method != 'footprint'
group by method
