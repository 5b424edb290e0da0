-- One row for each row of charge_totals, priced. Every total in the results is a sum of these.
select
    charge_totals.*,
    quantity * kg_gas_per_unit as kg_gas,
    quantity * kg_co2e_per_unit as kg_co2e,
    case side when 'baseline' then kg_co2e else -kg_co2e end as reduction_kg
from charge_totals
join rates using (factors, gas)
