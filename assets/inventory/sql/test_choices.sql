-- One row for each plant, mix and year of production, and each pollutant tested there: the test that stands for it.
select
    made.*, test.pollutant,
    first(key order by test.mix != made.mix, test.year > made.year, abs(test.year - made.year), test.mix) as key
from (select distinct plant, mix, year from hot_rows) as made
join test_means as test using (plant)
group by all
