-- One row for each haul (P10, P13, P21), and for its baseline twin (B6, B9, B17).
-- form: view
with burned as (
    select
        *, one_way_km * litres_per_100km / 100 as quantity, 'L' as unit, 'Table C1' as table_name,
        'fuel.diesel' as factor_name, 'L' as factor_unit, 'estimated' as basis,
        concat(shown(one_way_km), ' km at ', shown(litres_per_100km), ' L/100 km') as note
    from seam_hauls
)

select
    *, 'project' as side, '' as leading_factors,
    case item when 'aggregate' then 'P10' when 'bitumen' then 'P13' else 'P21' end as source
from burned
union all by name
select
    burned.*, 'baseline' as side, scale.key || ' ' as leading_factors,
    case item when 'aggregate' then 'B6' when 'bitumen' then 'B9' else 'B17' end as source
from burned
join seam_haul_scales as scale using (job, item)
where scale.key is not null
