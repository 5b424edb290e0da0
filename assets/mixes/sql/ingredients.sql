-- One row for each material in each production record. Where no stone is given, it is the rest of the tonnes.
with weighed as (
    select
        record_id, row, date, plant, design, binder_grade, modifier, is_assumed, emulsion_residue_pct, estimated,
        tonnes, left(column_name, -2) as material, mass_t
    from (select * exclude (produced_t), produced_t as tonnes from period_batches where has_recipe)
    unpivot (mass_t for column_name in (columns(lambda name: suffix(name, '_t'))))
    where mass_t > 0
)

select
    record_id, row, date, plant, design, material, mass_t, emulsion_residue_pct,
    if(material = 'bitumen', modifier, null) as modifier, if(material = 'bitumen', binder_grade, null) as binder_grade,
    material = 'bitumen' and is_assumed as is_assumed, if(estimated, 'estimated', 'measured') as basis
from weighed
union all by name
select
    record_id, row, date, plant, design, 'aggregate' as material, tonnes - exact_sum(mass_t) as mass_t,
    false as is_assumed, 'estimated' as basis, 'The tonnes produced, less the materials given' as note
from weighed
group by record_id, row, date, plant, design, tonnes
having not bool_or(material in (select material from stones)) and tonnes - exact_sum(weighed.mass_t) > tonnes / 1000
