-- One row for each material in each production record other than SEAM mix: mass x factor (Eq. 2, A1).
-- form: view
with taken as (
    select *, 'materials' as source from material_uses
    union all by name
    select
        record_id, row, date, month, plant, job, mix, material, weight_t as mass_t, true as in_period,
        'unreconciled' as source, key as surplus_key, citation as note
    from surplus_shares
),

uses as (
    select
        *,
        -- Emulsion is priced as the bitumen in it, unless the site has a factor for the product.
        material = 'emulsion' and not exists (
            from lookup
            where lookup.name = 'material.emulsion' and lookup.plant = coalesce(taken.plant, '')
                and date between valid_from and valid_to
        ) as as_bitumen
    from taken
    where mix != 'seam'
)

select
    uses.record_id, uses.row, uses.month, uses.plant, uses.job, uses.mix, uses.in_period,
    source, note, 'Eq. 2' as equation, material as item,
    mass_t * 1000 as quantity, 'kg' as unit, lookup.gas,
    coalesce(surplus_key || ' ', '') || coalesce(residue.key || ' ', '') || lookup.factors as factors,
    case when as_bitumen and residue.key is null then 'default' else 'measured' end as basis,
    case when lookup.factors is null then
        'VM0039 has no factor for ' || material || '. Add a cited one named "material.' || material
        || '" under [[factors]] in pavetrace.toml.'
    end as needs
from uses
left join lookup
    on lookup.method = 'vm0039' and lookup.plant = coalesce(uses.plant, '')
    and lookup.name = 'material.' || case when as_bitumen then 'bitumen' else material end
    and uses.date between lookup.valid_from and lookup.valid_to
left join vm0039_job_factors as residue on as_bitumen and residue.what = 'emulsion_residue' and residue.job = uses.job
