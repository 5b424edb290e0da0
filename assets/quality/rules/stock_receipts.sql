-- title: A tank count's receipts agree with the deliveries that it replaces
-- clause: Alberta protocol section 2.6.1 c
-- examines: stock_counts
-- waivable: yes
select
    tank.record_id,
    case when bool_or(bills.unit != tank.unit) then 'block'
        else severity_of(abs(exact_sum(bills.quantity) - received), received)
    end as severity,
    concat(
        'This count received ', shown(received), ' ', tank.unit, ' of ', item,
        ', but the deliveries in its period come to ',
        shown(exact_sum(bills.quantity)), ' ', min(bills.unit), '. The count is used. Correct whichever is wrong.'
    ) as message
from stock_uses as tank
join bills on (bills.plant, bills.energy) = (tank.plant, tank.item)
    and bills.is_delivery and bills.start between tank.start and tank."end"
group by tank.record_id, received, tank.unit, item
