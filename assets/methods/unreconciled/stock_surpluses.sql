-- One row for each place, material and month of credited mix: what was delivered, and is neither in the mix nor
-- in the latest count, as far as later months do not use it up.
with running as (
    select
        *, sum((delivered_t - used_t)::decimal(38, 9)) over so_far as left_t,
        sum(used_t::decimal(38, 9)) over so_far as all_used_t,
        sum(credited_t::decimal(38, 9)) over so_far as all_credited_t,
        last_value(counted_t ignore nulls) over so_far as last_count_t
    from stock_moves
    window so_far as (partition by place, material order by date)
),

opened as (
    select
        *, greatest(0, arg_min(counted_t - left_t, date) over (partition by place, material)) as opening_t
    from running
),

month_ends as (
    select
        place, material, month_of(date) as month, bool_or(is_credited) as is_credited,
        round(greatest(0, arg_max(opening_t + left_t - coalesce(last_count_t, 0), date)), 9) as surplus_t,
        max(all_used_t)::double as used_t, max(all_credited_t)::double as credited_t
    from opened
    group by all
    having bool_or(is_made or counted_t is not null)
),

borne as (
    select
        * replace (if(surplus_t > rounding_of(used_t), surplus_t, 0) as surplus_t),
        surplus_t <= used_t * setting('warn_pct') / 100 as is_by_use
    from month_ends
),

lasting as (
    select
        *, min(surplus_t) over later as lasting_t,
        min(case when surplus_t > 0 and is_by_use then surplus_t * credited_t / used_t else surplus_t end) over later
            as borne_t
    from borne
    window later as (partition by place, material order by month desc)
)

select
    place, material, month, used_t, is_by_use, lasting_t,
    round(borne_t - lag(borne_t, 1, 0) over in_time, 9) as charged_t,
    round(lasting_t - lag(lasting_t, 1, 0) over in_time, 9) - charged_t as uncharged_t,
    lag(month, 1, date '0001-01-01') over in_time as month_before
from (from lasting where is_credited)
window in_time as (partition by place, material order by month)
