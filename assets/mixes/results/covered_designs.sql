-- One row for each design, with its period and the share of its plant's tonnes that bills cover.
-- Deliveries do not say when they were burnt, so where they are most of the heat they cover the period.
with delivered as (
    select plant from period_bills group by plant having exact_sum(if(is_purchase, mmbtu, 0)) * 2 > exact_sum(mmbtu)
),

covered as (
    select
        plant, is_hot, produced_t,
        exists (
            from period_bills as bill
            where bill.plant = made.plant and energy = 'electricity' and made.date between bill.date and last_day
        ) as has_power,
        plant in (from delivered) or exists (
            from period_bills as bill
            where bill.plant = made.plant and energy != 'electricity' and made.date between bill.date and last_day
        ) as has_fuel
    from (select plant, date, is_hot, exact_sum(produced_t) as produced_t from period_batches group by all) as made
),

cover as (
    select
        plant, exact_sum(if(has_power, produced_t, 0)) / exact_sum(produced_t) as electricity_cover,
        exact_sum(if(is_hot and has_fuel, produced_t, 0)) / exact_sum(if(is_hot, produced_t, null)) as fuel_cover
    from covered
    group by plant
)

select
    designs.*, electricity_cover, fuel_cover,
    strftime(first_month, '%Y-%m') as first_month, strftime(last_month, '%Y-%m') as last_month
from designs
join periods using (plant)
join cover using (plant)
order by plant, tonnes desc, design
