-- One row for each credited production record and material: `weight_t` x `value` is the surplus that it bears.
-- A large surplus may come from blank cells, so it goes by tonnes of mix.
with weighed as (
    select
        draw.*, charged_t, uncharged_t, month_before,
        is_by_use and count(mass_t) over same_month > 0 as by_use,
        if(by_use, coalesce(mass_t, 0), produced_t) as weight_t
    from stock_draws as draw
    join stock_surpluses using (place, material, month)
    where is_credited and charged_t > 0
    window same_month as (partition by place, material, month)
),

shared as (
    select *, (sum(weight_t::decimal(38, 9)) over (partition by place, material, month))::double as all_weights_t
    from weighed
)

select
    record_id, row, date, month, month_before, place, plant, job, mix, material, weight_t,
    round(charged_t / all_weights_t, 12) as value, 'kg/kg' as unit, uncharged_t * weight_t / all_weights_t as uncharged_t,
    concat('surplus ', material, ' of ', place, ', ', strftime(month, '%Y-%m')) as name, derived_key(name, value) as key,
    concat(
        shown(charged_t), ' t were delivered beyond use and counted stock, over ', shown(all_weights_t), ' t of ',
        if(by_use, material, 'mix')
    ) as citation
from shared
where weight_t > 0
