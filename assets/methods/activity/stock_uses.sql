-- One row for each stock count, with what was used. Purchases alone are a contingency for a count.
with reckoned as (
    select
        *, opening is null and closing is null as is_purchases,
        case when is_purchases then received else round(opening + received - closing, 9) end as balance
    from stock_counts
)

select
    * exclude (balance), case when balance >= 0 then balance end as used,
    item in ('natural_gas', 'diesel', 'fuel_oil', 'recycled_oil', 'propane', 'gasoline') as is_fuel
from reckoned
