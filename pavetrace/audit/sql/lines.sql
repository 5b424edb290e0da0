-- One row for each line through the closing month, and whether it counts towards the credit.
select
    line.method, line.vintage, line.credit_unit, line.plant, line.job, month, side, source, equation, item, note, basis,
    gas, quantity, unit, share, factors, kg_co2e, counts, file, sha256, sheet, row
from closed_lines as line
join unit_years as year
    on (year.method, year.vintage) = (line.method, line.vintage) and year.credit_unit is not distinct from line.credit_unit
left join sources on source_id = source_of(record_id)
order by line.method, line.credit_unit, month, side, record_id, source, item, gas, line.job, kg_co2e
