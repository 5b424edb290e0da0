-- One row for each run: the last day that it holds, until a month falls due or a future date arrives.
select least(
    last_day(setting('as_of') - setting('upload_due_days')) + setting('upload_due_days'),
    case when exists (from months where month >= month_of(setting('as_of'))) and (
        select max(day) from (
            select date as day from batches union all select date from daily_loads
            union all select date from machine_time union all select day from energy_days
        )
    ) > setting('as_of') then setting('as_of') end
) as day
