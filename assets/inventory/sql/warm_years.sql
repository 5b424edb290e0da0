-- One row for each plant's year of warm mix, and the route to its saving.
with heat as (
    select
        plant, year, mix,
        by_tonnes(mmbtu_per_short_ton, produced_t) as heat, by_tonnes(moisture_pct, produced_t) as moisture_pct
    from compared_rows
    group by all
),

temperatures as (
    select plant, year, mix, exact_sum(produced_t) as tonnes, by_tonnes(temp_f, produced_t) as temp_f
    from hot_rows
    group by grouping sets ((plant, year, mix), (plant, mix))
),

joined as (
    select
        warm.plant, warm.year, warm.tonnes, warm.temp_f as warm_temp_f,
        coalesce(hot_mix_temp_f, hot.temp_f, ever_hot.temp_f, air_value('typical_temperature.hma')) as hot_temp_f,
        case
            when hot_mix_temp_f is not null then 'setting'
            when coalesce(hot.temp_f, ever_hot.temp_f) is not null then 'records'
            else 'default'
        end as hot_temp_origin,
        hot_heat.heat as hot_mmbtu_per_short_ton, warm_heat.heat as warm_mmbtu_per_short_ton,
        hot_heat.moisture_pct as hot_moisture_pct, warm_heat.moisture_pct as warm_moisture_pct
    from temperatures as warm
    join sites using (plant)
    left join temperatures as hot on (hot.plant, hot.mix) = (warm.plant, 'hma') and hot.year = warm.year
    left join temperatures as ever_hot on (ever_hot.plant, ever_hot.mix) = (warm.plant, 'hma') and ever_hot.year is null
    left join heat as hot_heat on (hot_heat.plant, hot_heat.year, hot_heat.mix) = (warm.plant, warm.year, 'hma')
    left join heat as warm_heat on (warm_heat.plant, warm_heat.year, warm_heat.mix) = (warm.plant, warm.year, 'wma')
    where warm.mix = 'wma' and warm.year is not null
)

select
    *, air_value('saving.moisture') * (warm_moisture_pct - hot_moisture_pct) as moisture_mmbtu_per_short_ton,
    hot_mmbtu_per_short_ton - warm_mmbtu_per_short_ton + coalesce(moisture_mmbtu_per_short_ton, 0) as metered_saving,
    100 * metered_saving / hot_mmbtu_per_short_ton as saved_pct, air_value('saving.highest') as highest_pct,
    case
        when metered_saving is not null then 'metered'
        when warm_temp_f is not null then 'temperature'
        else 'none'
    end as route,
    concat('warm mix saving at plant ', plant, ' in ', year) as name, air_derived_key(name, metered_saving) as key
from joined
