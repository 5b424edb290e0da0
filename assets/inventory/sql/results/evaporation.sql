-- One row for each county, year and category.
select
    county, year(month) as year, category_code, category, count(*) as records,
    exact_sum(quantity) as asphalt_t, exact_sum(kg) as tog_kg
from air_lines
join (select distinct category_code, category from classes) using (category_code)
where source = 'evaporation'
group by all
order by county, year, category_code
