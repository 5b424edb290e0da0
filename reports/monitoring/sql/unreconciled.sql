-- One row for each difference between two records, largest first, with the first of the rows that it is charged to.
select
    method, credit_unit, strftime(month, '%Y-%m') as month, side, note,
    list(distinct item order by item) as items,
    exact_sum(if(side = 'baseline', kg_co2e, -kg_co2e)) / 1000 as reduction_t, count(distinct record_id) as records,
    first(file order by record_id) as file, first(sheet order by record_id) as sheet, first(row order by record_id) as row
from lines
semi join (select distinct method, month from period_lines) using (method, month)
where source = 'unreconciled'
group by all
order by reduction_t, method, credit_unit, month, side, note
