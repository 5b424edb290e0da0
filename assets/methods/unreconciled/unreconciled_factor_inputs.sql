-- One row for each second record that such a factor was worked out from.
with surpluses as (
    select distinct key, place, material, month, month_before from surplus_shares
),

days as (
    select key, delivery.*
    from surpluses
    join stock_deliveries as delivery using (place, material)
    where month_of(date) > month_before and month_of(date) <= month
)

select key, record_id, row
from days
join manifests as ticket
    on (ticket.date, ticket.plant, ticket.job, ticket.leg, ticket.material)
        is not distinct from (days.date, days.plant, days.job, days.leg, days.material)
union
select key, record_id, row
from surpluses
join stock_uses on place = 'plant ' || plant and item = material
where month_of("end") > month_before
union
select key, unnest(readings, recursive := true) from bill_differences
