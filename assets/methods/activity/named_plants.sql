-- One row for each plant that a record names.
select distinct plant
from (
    select plant from batches union all select plant from daily_loads union all select plant from bills
    union all select plant from machine_time union all select plant from stock_uses
)
where plant is not null
order by plant
