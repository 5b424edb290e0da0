-- One row for each annual limit and month: the twelve months that end with it. The largest stands for single_hap.
with monthly as (
    select plant, month, pollutant, pollutant = 'lead' as is_hazard, kg from amounts where source != 'evaporation'
    union all
    select plant, month, compound, is_in_total, kg from hazard_months
    union all
    select plant, month, 'production', false, produced_t * ratio('t', 'kg') from hot_rows
),

limited as (
    select number, plant, month, monthly.pollutant, sum(kg::decimal(38, 15)) as kg
    from monthly
    join annual_limits as bound using (plant)
    left join pollutant_codes as codes on codes.pollutant = monthly.pollutant
    where bound.pollutant in (monthly.pollutant, lower(pollutant_code)) or (bound.pollutant = 'single_hap' and is_hazard)
    group by all
),

-- Every month up to the plant's last has a total, even one with no records.
rolling as (
    select number, pollutant, later.month, coalesce(sum(kg) filter (where limited.month > later.month - interval 12 month), 0) as kg
    from limited
    join (
        select plant, unnest(generate_series(min(month), max(month), interval 1 month))::date as month
        from monthly
        group by plant
    ) as later using (plant)
    where limited.month <= later.month
    group by all
)

select number, month, max(kg)::double as kg, first(pollutant order by kg desc, pollutant) as largest
from rolling
group by all
