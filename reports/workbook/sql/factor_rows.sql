-- One row for each record that a factor was worked out from, with its part in the ratio where the run kept that.
with inputs as (
    from factor_inputs union all by name select null::double as numerator, null::double as denominator where false
)

select key, file, sheet, row, numerator, denominator
from inputs
join sources on source_id = source_of(record_id)
order by key, record_id, numerator, denominator
