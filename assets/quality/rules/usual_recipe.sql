-- title: Each credited row's recipe is like those of its job's other rows
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 d
-- examines: production
-- waivable: yes
with usual as (
    select
        plant, job, mix, material, median(nullif(pct, 0)) as usual_pct,
        quantile_disc(unexplained_pct, 0.5) as usual_unexplained_pct
    from doses
    where is_credited and material != 'water' and severity is null
    group by all
    having count(*) > 1 and 2 * count(nullif(pct, 0)) >= count(*)
)

select
    record_id, true as by_file,
    case
        when pct >= usual_pct * low('usual_dose') then null
        -- The row is short by about what is missing, so it is a slip and not another design.
        when is_weighed and unexplained_pct - usual_unexplained_pct > (usual_pct - pct) / 2 then 'block'
        when pct > 0 or is_weighed is not true then 'warn'
    end as severity,
    -- The usual dose moves with each upload. Naming it would make waivers lapse.
    concat(
        'This row has ', shown(pct), '% ', doses.material, ', far less than the rows like it. ',
        'Fill in or correct the cell. If the mix design changed, waive this finding.'
    ) as message
from doses
join usual
    on usual.plant is not distinct from doses.plant and usual.job is not distinct from doses.job
    and usual.mix = doses.mix and usual.material = doses.material
where is_credited and (pct > 0 or doses.material in ('cement', 'lime'))
    and record_id not in (select record_id from doses where severity is not null)
