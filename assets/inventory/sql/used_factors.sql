-- One row for each factor that a figure rests on.
-- form: file
with chains as (
    select concat_ws(' ', factors, inputs) as keys from air_totals
    union select concat_ws(' ', factors, inputs) from savings
    union select factors from compounds
    union select key from hazard_months
    union select price_key from fuel_shares semi join warm_rows using (plant, year)
    union select key from air_parameters where case split_part(name, '.', 1)
        when 'gwp' then exists (from air_totals where kg_co2e is not null)
        when 'own_truck' then exists (from warm_rows)
        when 'truck' then exists (from warm_rows) and air_key('own_' || name) is null
        when 'f_factor' then exists (from heat_checks)
        when 'loss' then exists (from site_tests)
    end
)

select * exclude (uncertainty_pct)
from air_factors
where key in (select ltrim(unnest(string_split(keys, ' ')), '/') from chains)
