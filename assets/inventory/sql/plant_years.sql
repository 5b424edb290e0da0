-- One row for each plant's year of production. Deliveries do not say when the fuel was burned.
with bought as (
    select plant, year, coalesce(exact_sum(case when is_purchase then mmbtu end), 0) / nullif(exact_sum(mmbtu), 0) as share
    from fuel_months
    group by all
)

select plant, year, coalesce(bought.share, 0) as delivered_share
from (select distinct plant, year from hot_rows)
left join bought using (plant, year)
