-- One row for each month from the first record to the last.
with days as (
    select date from batches union all select date from daily_loads union all select day from energy_days
    union all select date from machine_time
)

select unnest(generate_series(month_of(min(date)), max(date), interval 1 month))::date as month from days
