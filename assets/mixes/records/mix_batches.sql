-- One row for each production record of a plant, with its materials. Recycling in place has no plant and no gate.
-- A mix of unknown kind still took its share of the plant's energy.
-- form: file
select
    record_id, row, date, plant, coalesce(mix, 'unknown') as mix,
    if(production.mix is null, plant not in (select plant from plants where type = 'cold') is not false, is_hot(production.mix))
        as is_hot,
    mix_design, binder_grade, estimated, mix_temp_c, emulsion_residue_pct, columns(lambda name: suffix(name, '_t'))
from production
left join (
    select job, max(process) as process, max(emulsion_residue_pct) as emulsion_residue_pct from jobs group by job
) using (job)
where date is not null and produced_t > 0
    and (is_hot(production.mix) or (plant is not null and coalesce(process, 'ccpr') = 'ccpr'))
