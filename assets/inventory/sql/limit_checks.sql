-- One row for each run and each limit on its pollutant.
with measured as (
    select
        record_id, date, plant, mix, pollutant, run, o2_pct, limits.unit, limits.value as limit_value, reference_o2_pct,
        limits.source as limit_source,
        (air_value('air.oxygen') - reference_o2_pct) / nullif(air_value('air.oxygen') - o2_pct, 0) as correction,
        case limits.unit
            when 'mg/Nm3' then mg_nm3 * coalesce(correction, 1)
            when 'kg/h' then kg_h
            when 'lb/h' then kg_h * ratio('kg', 'lb')
            when 'kg/t' then kg_per_t
            when 'lb/short_ton' then kg_per_t * ratio('kg', 'lb') * ratio('short_ton', 't')
        end as value
    from test_runs
    join limits using (plant, pollutant)
    where not is_impossible
)

select
    * exclude (correction),
    case
        when value is null then 'not_measured'
        when reference_o2_pct is not null and correction is null then 'no_oxygen'
        when value > limit_value * (1 + 1e-12) then 'above'
        else 'within'
    end as outcome
from measured
