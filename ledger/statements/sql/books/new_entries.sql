-- One row for each entry: a line of the new months, or a changed line of the old ones and the reversal of what it was.
-- form: view
select *, 'period' as kind, false as reversal
from counted_lines
where run = this_run() and coalesce(month > closed_before(), true)
union all by name
select
    line.* exclude (line_key), if(debit.month is null, 'adjustment', 'dropped_debit') as kind,
    run != this_run() as reversal
from (from reopened_lines semi join changed_keys using (line_key)) as line
left join dropped_debits as debit
    on (debit.method, debit.month) = (line.method, line.month) and debit.credit_unit is not distinct from line.credit_unit
