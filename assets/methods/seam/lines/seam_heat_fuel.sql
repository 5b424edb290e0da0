-- One row for each term of Appendix B's heat equation, for each batch and side. A negative term stands.
-- form: view
with heated as (
    select
        record_id, row, date, month, plant, job, 'project' as side, item, mass_t, mix_temp_c as to_c
    from seam_materials
    join (select record_id, mix_temp_c from seam_batches) using (record_id)
    where side = 'project'
    union all
    -- The baseline's fuel stays on measured tonnes, even where the pavement is thinner.
    select
        record_id, row, date, month, plant, job, 'baseline', unnest(['bitumen', 'aggregate']),
        tonnes * unnest([bitumen_kg / 1000, aggregate_t]), baseline_mix_temp_c
    from seam_baseline_mix
    join seam_recipes using (plant)
    join seam_plants using (plant)
),

terms as (
    select
        heated.*, burner_fuel as energy, burner_unit as fuel_unit, drying_key,
        case item when 'aggregate' then aggregate_temp_c when 'bitumen' then bitumen_temp_c else seam_temp_c end
            as from_c,
        item = 'aggregate' and drying_key is not null as by_drying_rate,
        concat(' /', heat_value_key, ' /', efficiency_key, ' ') as heat_to_fuel,
        'estimated' as basis
    from heated
    join seam_plants using (plant)
    where fuel_method = 'heat_equation'
)

select
    *, mass_t * 1000 * (to_c - from_c) as quantity, 'kg K' as unit,
    key_of('specific_heat.' || item) || heat_to_fuel as to_fuel, 'Table B1' as table_name,
    concat(shown(mass_t), ' t of ', item, ' from ', shown(from_c), ' to ', shown(to_c), ' C') as note
from terms
where not by_drying_rate
union all by name
select
    *, mass_t * 1000 as quantity, 'kg' as unit, key_of('latent_heat.seam') || heat_to_fuel as to_fuel,
    'Table B1' as table_name, 'melting the SEAM' as note
from terms
where item = 'seam'
union all by name
select
    *, mass_t as quantity, 't' as unit, drying_key || ' ' as to_fuel,
    'Table B2' as table_name, 'heating and drying the aggregate' as note
from terms
where by_drying_rate
