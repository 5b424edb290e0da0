-- One row for each annual limit at each plant. Amounts are in the limit's unit.
select
    plant, pollutant, largest, unit, value as limit_value, source as limit_source, outcome,
    strftime(through, '%Y-%m') as through, kg / limit_kg as share, share * value as rolling_12_months,
    kg_in_3_months / limit_kg * value as in_3_months,
    highest_kg / limit_kg * value as highest, strftime(highest_month, '%Y-%m') as highest_month
from limit_standings
order by plant, share desc nulls last, number
