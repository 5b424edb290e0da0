-- One row for each group of lines that differ only in their record.
select
    method, credit_unit, plant, job, month, side, source, equation, item, basis, gas, unit, factors,
    exact_sum(quantity * share) as quantity, count(*) as lines
from charges
group by all
