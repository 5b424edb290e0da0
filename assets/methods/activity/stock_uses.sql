-- One row for each stock count, with what was used. Purchases alone are a contingency for a count.
with deliveries as (
    select plant, material as item, date, net_t as quantity, 't' as unit from daily_loads where leg = 'to_plant'
    union all
    select plant, energy, start, quantity, unit from bills where is_delivery
),

ticketed as (
    select stock.record_id, exact_sum(quantity) as delivered
    from stock_counts as stock
    join deliveries using (plant, item, unit)
    where date between start and "end"
    group by all
),

filled as (
    select
        * replace (coalesce(received, case when setting('edition') > 1 then coalesce(delivered, 0) end) as received)
    from stock_counts
    left join ticketed using (record_id)
),

reckoned as (
    select
        *, opening is null and closing is null as is_purchases,
        case when is_purchases then received else round(opening + received - closing, 9) end as balance
    from filled
)

select
    * exclude (balance), case when balance >= 0 then balance end as used,
    item in ('natural_gas', 'diesel', 'fuel_oil', 'recycled_oil', 'propane', 'gasoline') as is_fuel
from reckoned
