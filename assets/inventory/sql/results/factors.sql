-- One row for each factor used, other than conversions and compounds' shares. Its interval is 95%.
select
    key, name, gas as pollutant, value, unit, citation, used_factors.source, method, rating,
    value * low as low, value * high as high
from used_factors
left join air_qualities using (key)
where used_factors.source != 'conversion' and key not in (select key from compound_shares union select key from hazard_shares)
order by used_factors.source = 'records', method nulls last, name, gas, key
