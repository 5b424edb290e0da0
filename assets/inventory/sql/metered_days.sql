-- One row for each day of production that a meter covers. A bill's heat is shared over the tonnes made in its period.
-- `mix` is hma or wma where every bill of the day was read, and is nearly all of that mix.
with made as (
    select
        plant, date as day, exact_sum(produced_t) as all_t,
        exact_sum(if(mix = 'hma', produced_t, 0)) as hma_t, exact_sum(if(mix = 'wma', produced_t, 0)) as wma_t
    from hot_rows
    group by all
),

periods as (
    select
        record_id, exact_sum(mmbtu) / nullif(exact_sum(all_t), 0) as mmbtu_per_t,
        case
            when bool_or(estimated) then 'unknown'
            when exact_sum(hma_t) * 100 >= exact_sum(all_t) * air_value('saving.purity') then 'hma'
            when exact_sum(wma_t) * 100 >= exact_sum(all_t) * air_value('saving.purity') then 'wma'
            else 'unknown'
        end as mix
    from fuel_days
    left join made using (plant, day)
    where not is_purchase
    group by record_id
)

select
    plant, day as date, exact_sum(mmbtu_per_t * 1e6) / 1e6 as mmbtu_per_t,
    case when min(mix) = max(mix) then min(mix) end as mix, list({'record_id': record_id, 'row': row}) as bills
from fuel_days
semi join made using (plant, day)
join periods using (record_id)
join plant_years using (plant)
where plant_years.year = year(day) and delivered_share * 100 <= 100 - air_value('saving.purity') and mmbtu_per_t > 0
group by plant, day
