-- One row for each usage record, in tonnes of asphalt. A quantity comes before the road's geometry.
select
    record_id, row, date, agency, job, reporter, used.grade, folded, class, category_code, category, distillate_pct,
    min(trim(county)) over (partition by lower(trim(county))) as county,
    case when quantity is null then 'geometry' when used.unit = 't' then 'mass' else 'volume' end as measure,
    length_mi * ratio('mi', 'ft') * width_ft * feet(thickness_in)
        * air_value('mix_density') * ratio('lb', 't') as mix_t,
    case
        when measure = 'geometry' then mix_t * coalesce(asphalt_pct, usual.value) / 100
        when used.unit = 't' then quantity
        when used.unit = 'L' then quantity * ratio('L', 'gal') * density.value * ratio('lb', 't')
    end as asphalt_t,
    distillate_pct is not null and class != 'paving' as has_own_distillate,
    if(has_own_distillate, 'distillate.' || class, tabulated) as rate,
    measure = 'geometry' and asphalt_pct is null as has_usual_pct,
    case measure
        when 'volume' then density_key
        when 'geometry' then concat_ws(' ', air_key('mix_density'), if(has_usual_pct, pct_key, null))
    end as inputs
from asphalt_usage as used
join products on products.grade = used.grade and products.product_class is not distinct from used.product_class
left join cited_factors as density on density.key = density_key
left join cited_factors as usual on usual.key = pct_key
where date is not null and used.county is not null
