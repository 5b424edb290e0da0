-- One row for each plant, month and thing made or burnt.
select plant, strftime(date, '%Y-%m') as month, 'production' as item, 't' as unit, exact_sum(produced_t) as quantity, null as mmbtu
from period_batches
group by all
union all
select plant, strftime(date, '%Y-%m'), energy, unit, exact_sum(quantity), exact_sum(mmbtu) from period_bills group by all
order by all
