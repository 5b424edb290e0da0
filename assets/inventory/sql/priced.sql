-- One row for each line: a record's quantity x multiplier x factors is kg of one pollutant.
-- takes: unpriced
select
    activity.source, nullif(plant, '') as plant, county, month_of(date) as month, pollutant, item, category_code,
    method, equation, basis, note, quantity, activity.unit, coalesce(activity.multiplier, 1)::double as multiplier,
    factors, inputs, key, rating,
    quantity * coalesce(activity.multiplier, 1) * kg_per_unit as kg, kg * low as kg_low, kg * high as kg_high,
    kg * warming_potential as kg_co2e,
    record_id, sources.file, sources.sheet, sources.sha256, activity.row
from query_table(unpriced) as activity
join air_rates as rates
    on rates.rate = activity.rate and rates.unit = activity.unit
    and rate_plant = if(activity.rate like 'fuel.%', plant, '')
left join sources on sources.source_id = source_of(record_id)
where date between valid_from and valid_to and not coalesce(list_contains(skips, pollutant), false)
