-- One row for each place, material and day on which it was delivered, used or counted, since its records begin.
with counts as (
    select
        record_id, 'plant ' || plant as place, item as material, start, "end", opening, closing, used,
        greatest(received - coalesce(delivered, 0), 0) as unticketed_t
    from stock_uses
    where is_stocked(item) and used is not null and start <= "end" and plant is not null
),

-- Hot mix that gives no bitumen took the plant's usual dose. Where none gives any, there is nothing to compare.
hot_doses as (
    select place, material, exact_sum(mass_t) / exact_sum(case when mass_t > 0 then produced_t end) as dose
    from stock_draws
    where is_hot_binder
    group by all
),

-- A count that fills blank cells is itself the record of their use.
dosed as (
    select place, material, "end" as date, greatest(used - coalesce(exact_sum(mass_t), 0), 0) as used_t
    from counts
    join stock_draws using (place, material)
    where stock_draws.date between start and "end"
    group by counts.record_id, place, material, "end", used
    having bool_or(is_dosed)
),

moves as (
    select place, material, date, net_t as delivered_t, date as known_from from stock_deliveries
    union all by name
    select place, material, "end" as date, unticketed_t as delivered_t, closing as counted_t, start as known_from
    from counts
    union all by name
    select place, material, start - 1 as date, opening as counted_t from counts where opening is not null
    union all by name
    select *, used_t as credited_t from dosed
    union all by name
    select
        place, material, date, coalesce(mass_t, if(is_hot_binder, produced_t * dose, 0)) as used_t,
        case when is_credited then coalesce(mass_t, 0) end as credited_t, is_credited, true as is_made,
        is_hot_binder and dose is null as is_unknown
    from stock_draws
    left join hot_doses using (place, material)
),

daily as (
    select
        place, material, date, coalesce(exact_sum(delivered_t), 0) as delivered_t,
        coalesce(exact_sum(used_t), 0) as used_t, coalesce(exact_sum(credited_t), 0) as credited_t,
        min(counted_t) as counted_t, min(known_from) as known_from,
        coalesce(bool_or(is_credited), false) as is_credited, count(is_made) > 0 as is_made,
        coalesce(bool_or(is_unknown), false) as is_unknown
    from moves
    where place is not null
    group by all
),

-- Use from before the tickets begin, as in a baseline year, cannot have drawn on their loads.
begun as (
    select *, month_of(min(known_from) over (partition by place, material)) as first_month from daily
),

since as (
    from begun
    qualify counted_t is not null or month_of(date) >= least(first_month, min(
        case when is_credited and year(date) = year(first_month) then month_of(date) end
    ) over (partition by place, material))
)

select * exclude (known_from, first_month, is_unknown) from since
qualify not bool_or(is_unknown) over (partition by place, material)
