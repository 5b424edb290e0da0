-- One row for each fuel's share of a plant's heat in a year: by that year's bills, else all years', else its usual fuel.
with candidates as (
    select plant, year, energy, mmbtu, 1 as choice from fuel_months semi join plant_years using (plant, year)
    union all
    select plant, plant_years.year, energy, mmbtu, 2 from plant_years join fuel_months using (plant)
    union all
    select plant, year, usual_fuel, 1, 3 from plant_years join sites using (plant)
),

chosen as (
    select plant, year, energy, choice, sum(mmbtu::decimal(38, 9)) as heat
    from candidates
    group by plant, year, energy, choice
    having heat > 0
    qualify choice = min(choice) over (partition by plant, year)
)

select
    plant, year, energy, phase, price, price_key, choice = 3 as is_unbilled,
    heat::double / sum(heat) over (partition by plant, year) as share
from chosen
join (select distinct energy, phase, price, price_key from fuels) using (energy)
