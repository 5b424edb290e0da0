-- One row for each production record and each rate of its silo filling, load-out and time in the yard.
-- form: view
with conditions as (
    select
        record_id, row, date, plant, mix, produced_t,
        coalesce(temp_f, air_value('reference.temperature')) as used_f,
        coalesce(volatility_pct, air_value('reference.volatility')) as used_pct,
        fume_term(used_f, used_pct) as fume, if(temp_f is null, 'default', 'measured') as fume_basis,
        format('T = {:.1f} F, V = {}%', used_f, used_pct) as fume_note,
        concat_ws(
            ' ', air_key('loss.slope'), air_key('loss.rankine'), air_key('loss.intercept'),
            if(temp_f is null, air_key('reference.temperature'), null),
            if(volatility_pct is null, air_key('reference.volatility'), null)
        ) as fume_inputs
    from hot_rows
),

-- The table's factors are the equations' results at the reference temperature, so they follow the fume too.
parts as (
    select plant, source, source || '.' || part as rate, part = 'fume' as is_fume, 1.0::double as scale
    from sites
    cross join (values ('load_out'), ('silo_filling')) as operations (source)
    cross join (values ('fume'), ('dust')) as kinds (part)
    union all
    select plant, source, rate, source != 'yard', if(source = 'yard', 1, 1 / reference_fume())
    from processes
    where energy is null
)

select
    record_id, row, date, plant, source, mix as item, scc as category_code, produced_t as quantity, 't' as unit,
    parts.rate, scale * if(is_fume, fume, 1) * if(source = 'silo_filling', silo_share, 1) as multiplier,
    if(is_fume, fume_basis, 'measured') as basis, if(is_fume, fume_note, null) as note,
    if(is_fume, fume_inputs, null) as inputs
from conditions
join sites using (plant)
join parts using (plant)
left join processes using (plant, source)
where source != 'silo_filling' or silo_share > 0
