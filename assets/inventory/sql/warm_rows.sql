-- One row for each production record of warm mix. One with no temperature takes its year's mean.
select
    record_id, row, date, plant, year, route,
    produced_t * ratio('t', 'short_ton') * case route
        when 'metered' then metered_saving
        else (hot_temp_f - coalesce(temp_f, warm_temp_f)) * air_value('saving.per_degree') * ratio('Btu', 'MMBtu')
    end as saved_mmbtu,
    case route
        when 'metered' then concat_ws(' ', key, if(moisture_mmbtu_per_short_ton is null, null, air_key('saving.moisture')))
        else concat_ws(
            ' ', air_key('saving.per_degree'), if(hot_temp_origin = 'default', air_key('typical_temperature.hma'), null)
        )
    end as inputs,
    case route
        when 'metered' then 'Short tons x the metered saving'
        else format('Short tons x the saving per degree, from {:.1f} F to {:.1f} F', hot_temp_f, coalesce(temp_f, warm_temp_f))
    end as note
from hot_rows
join warm_years using (plant, year)
where mix = 'wma' and route != 'none'
