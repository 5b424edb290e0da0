-- One row for each plant's year of production: the pollutants that a test gives, and those that AP-42's 1995 factors could.
select
    plant, year, type, dryer_factors, uses_table, delivered_share,
    coalesce(tested.pollutants, []) as tested,
    coalesce((select list(distinct gas) from offers where name = 'ap42.' || type || '.gas'), []) as by_ap42
from plant_years
join sites using (plant)
left join (select plant, year, list(distinct pollutant) as pollutants from test_choices group by all) as tested
    using (plant, year)
