-- One row for each grade as written, with its class, its tabulated factor and its density.
with written as (
    select distinct grade, product_class, grade_key(grade) as folded from asphalt_usage where grade is not null
),

classed as (
    select
        *, coalesce(product_class, (select min(class) from classes where regexp_full_match(folded, pattern))) as class
    from written
)

select
    classed.*, category_code, category, pct_key,
    if(class = 'paving', 'grade.paving', (
        select min(name) from offers where name like 'grade.%' and grade_key(substr(name, 7)) = folded
    )) as tabulated,
    (
        select first(key order by densities.pattern nulls last)
        from densities where regexp_full_match(folded, densities.pattern) or densities.class = classed.class
    ) as density_key
from classed
left join classes using (class)
