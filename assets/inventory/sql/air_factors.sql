-- One row for each factor: those cited, and those worked out from the plant's records.
from cited_factors
union all by name
select
    key, name, pollutant as gas, value, 'kg/t' as unit,
    'Mean of the plant''s stack test runs (' || runs || ')' as citation, 'records' as source
from test_means
union all by name
select
    key, name, 'co2e' as gas, metered_saving as value, 'MMBtu/short_ton' as unit,
    'The plant''s metered hot mix, less its warm mix' as citation, 'records' as source
from warm_years
where route = 'metered'
