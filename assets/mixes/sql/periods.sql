-- One row for each plant: the months asked for, or else its latest twelve.
-- Those end with its last production, or with later bills for as long as no month of production drops out.
with made as (
    select distinct plant, month_of(date) as month from mix_batches
),

ends as (
    select plant, min(month) as first_made, max(month) as last_made from made group by plant
),

latest as (
    select
        plant, least(first_made, first_billed) as first_record,
        least(greatest(last_made, last_billed), (
            select min(month) + interval 11 month from made
            where made.plant = ends.plant and month > last_made - interval 12 month
        )) as last_record
    from ends
    left join (
        select plant, month_of(min(date)) as first_billed, month_of(max(date)) as last_billed from mix_bills group by plant
    ) using (plant)
)

select
    plant, coalesce(asked_through, last_record)::date as last_month,
    coalesce(asked_from, greatest(last_month - interval 11 month, first_record))::date as first_month
from latest, asked
