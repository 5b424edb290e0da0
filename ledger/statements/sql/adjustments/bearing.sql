-- One row for each record that bears on the months closed before, in either run: by a line, or through a factor.
with lines as (
    from charges where month <= closed_before()
),

factor_uses as (
    select distinct run, key, method, credit_unit, year(month) as vintage
    from (select distinct run, factors, gas, method, credit_unit, month from lines)
    join rate_factors using (run, factors, gas)
),

direct as (
    select distinct run, method, credit_unit, year(month) as vintage, plant, record_id, row from lines
    union all by name
    select run, method, credit_unit, vintage, record_id, row from factor_inputs join factor_uses using (run, key)
    union all by name
    select distinct run, method, credit_unit, year(month) as vintage, job_rows.record_id, job_rows.row
    from job_rows
    join (select distinct run, job, method, credit_unit, month from lines) using (run, job)
)

select direct.*, coalesce(first_record_id, record_id) as first_record_id
from direct
left join first_records using (record_id)
