-- One row for each group of lines that differ only in their record. Every total is a sum of these.
select
    source, plant, county, month, year(month) as year, pollutant, category_code, method, basis, rating, key,
    factors, inputs, count(*) as lines, exact_sum(kg) as kg, exact_sum(kg_co2e) as kg_co2e,
    exact_sum(kg_low) as kg_low, exact_sum(kg_high) as kg_high
from air_lines
group by all
