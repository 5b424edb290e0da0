-- One row for each day of each bill or tank count. A count takes the place of the deliveries in its period.
with periods as (
    select
        record_id, row, plant, meter, energy, start, last_day, quantity, unit, estimated,
        is_delivery and energy not in ('electricity', 'natural_gas') as is_purchase
    from bills
    where not exists (
        from stock_uses as tank
        where bills.is_delivery and (tank.plant, tank.item) = (bills.plant, bills.energy)
            and bills.start between tank.start and tank."end" and tank.used is not null
    )
    union all
    select record_id, row, plant, 'stock count', item, start, "end", used, unit, false, is_purchases
    from stock_uses
    where is_fuel
)

select
    record_id, row, plant, meter, energy, unit, is_purchase, coalesce(estimated, false) as estimated,
    quantity / (last_day - start + 1) as quantity,
    unnest(generate_series(start, last_day, interval 1 day))::date as day
from periods
where start <= last_day
