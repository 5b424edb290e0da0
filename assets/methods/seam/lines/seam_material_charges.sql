-- One row for each material of each batch: B2 and P4 (bitumen), B3 and P5 (aggregate), P3 (carbon black).
-- form: view
select
    * exclude (to_mass, mass_t),
    case item
        when 'bitumen' then case side when 'baseline' then 'B2' else 'P4' end
        when 'aggregate' then case side when 'baseline' then 'B3' else 'P5' end
        else 'P3'
    end as source,
    case unit when 'km' then 'Table C1' else 'Table 2.4' end as table_name,
    to_mass || case item when 'seam' then key_of('carbon_black_share') || ' ' else '' end as leading_factors,
    case item when 'seam' then 'carbon_black' else item || '_production' end as factor_name,
    case item when 'aggregate' then 't' else 'kg' end as factor_unit
from (
    from seam_materials
    union all by name
    select
        record_id, row, date, month, plant, job, 'project' as side, material as item, 1000 * weight_t as quantity,
        'kg' as unit, key || ' ' as to_mass, 'measured' as basis, citation as note, true as is_unreconciled
    from surplus_shares
    semi join seam_batches using (record_id)
)
