-- One row for each line through the closing month, and whether it counts towards the credit.
select
    line.method, line.vintage, line.credit_unit, line.plant, line.job, month, side, source, equation, item, note, basis,
    gas, quantity, unit, share, factors, kg_co2e, counts, file, sha256, sheet, row
from judged_lines as line
left join sources on source_id = source_of(record_id)
order by line.method, line.credit_unit, month, side, record_id, source, item, gas, line.job, kg_co2e
