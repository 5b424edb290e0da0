-- One row for each day on which a delivered fuel may have been burned. Deliveries earn no saving by themselves,
-- so one stands for its whole calendar year.
with reaches as (
    select
        *, first_day - low('delivery_reach')::integer as since, first_day + high('delivery_reach')::integer as until,
        case when setting('edition') > 1 then year(first_day) end as year
    from supplies
    where is_delivery
)

select distinct
    plant, pool, energy,
    unnest(generate_series(least(since, make_date(year, 1, 1)), greatest(until, make_date(year, 12, 31)), interval 1 day))::date
        as day
from reaches
