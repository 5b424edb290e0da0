-- One row for each place, material and month since its first credited use: what was used that no delivery, then
-- or later, and no opening stock accounts for.
with monthly as (
    select
        place, material, month, coalesce(exact_sum(used_t), 0) as used_t,
        coalesce(exact_sum(delivered_t), 0) as delivered_t,
        min(case when count(job) > 0 then month end) over (partition by place, material) as first_month,
        min(case when count(delivered_t) > 0 then month end) over (partition by place, material) as first_delivery
    from vm0039_movements
    group by place, material, month
),

counted as (
    select
        place, material,
        greatest(
            arg_min(opening, start) filter (where "end" >= first_month),
            arg_max(closing, "end") filter (where "end" < first_month)
        ) as counted_t
    from (select distinct place, material, first_month from monthly)
    join stock_uses on place = 'plant ' || plant and material = item
    group by all
),

opened as (
    select
        monthly.*, sum(delivered_t) over whole as all_delivered_t,
        -- Use from before the tickets begin, as in a baseline year, cannot have drawn on their loads.
        greatest(0, counted_t, sum(delivered_t - used_t) filter (where month >= first_delivery and month < first_month)
            over whole) as opening_t
    from monthly
    left join counted using (place, material)
    window whole as (partition by place, material)
),

running as (
    select *, sum((used_t - delivered_t)::decimal(38, 9)) over in_time - opening_t as deficit_t
    from opened
    where month >= first_month
    window in_time as (partition by place, material order by month)
),

lasting as (
    select *, greatest(0, min(deficit_t) over (partition by place, material order by month desc)) as lasting_t
    from running
)

select
    place, material, month, used_t, all_delivered_t,
    round(lasting_t - lag(lasting_t, 1, 0) over in_time, 6) as short_t,
    sum(used_t) over (in_time range between interval 2 month preceding and current row) as quarter_t
from lasting
window in_time as (partition by place, material order by month)
