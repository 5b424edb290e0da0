-- One row for each batch and side under the heat equation: the mixer's stack by Table A4, by its bitumen.
-- form: view
select
    record_id, row, date, month, plant, job, side, 'stack' as item, quantity, unit,
    case side when 'baseline' then 'B11' else 'P15' end as source,
    case basis when 'contingency' then basis else 'default' end as basis, 'Table B1' as table_name,
    to_mass as leading_factors, 'stack' as factor_name, 'kg' as factor_unit
from seam_materials
join seam_plants using (plant)
where item = 'bitumen' and fuel_method = 'heat_equation' and stack = 'mixer'
