-- One row for each day in `needed` (plant, pool, day, is_production): whether any bill or delivery covers it.
-- `gap_id` is the same for all the days between two bills.
-- takes: needed
select
    need.*, coalesce(billed.day = need.day, false) as is_billed, deliveries.day is not null as is_delivered,
    json_array(need.plant, need.pool, billed.day)::varchar as gap_id, billed.day as billed_until
from query_table(needed) as need
asof left join (select distinct plant, pool, day from billed_days) as billed
    on billed.plant = need.plant and billed.pool = need.pool and billed.day <= need.day
left join (select distinct plant, pool, day from delivered_days) as deliveries
    on deliveries.plant = need.plant and deliveries.pool = need.pool and deliveries.day = need.day
