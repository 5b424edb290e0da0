-- One row for each ticket, or each production row with a baseline, whose lines count in the months after $after.
with claimed as (
    select record_id, min(credit_unit) as credit_unit
    from counted_lines
    where strftime(month, '%Y-%m') > $after and ($kind = 'manifests' or side = 'baseline')
    group by record_id
)

from read_parquet($paths) join claimed using (record_id)
