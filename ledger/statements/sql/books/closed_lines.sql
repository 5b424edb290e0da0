-- One row for each line through the closing month, in this statement's run and in the one before.
-- form: view
select
    charges.*, year(month)::integer as vintage, quantity * share * kg_co2e_per_unit as kg_co2e,
    case side when 'baseline' then kg_co2e else -kg_co2e end as reduction_kg,
    coalesce(month >= held_from, false) as is_held
from charges
join rates using (run, factors, gas)
join periods using (run)
left join standings using (run, method, credit_unit)
where method != 'footprint' and month <= through
