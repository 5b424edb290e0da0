-- One row for each amount of fuel, burned (B11, P15) and produced (B14, P17).
-- form: view
select
    record_id, row, date, month, plant, job, side, energy as item, quantity, unit, share, basis, note, table_name,
    is_unreconciled,
    unnest(case side when 'baseline' then ['B11', 'B14'] else ['P15', 'P17'] end) as source,
    to_fuel as leading_factors, 'fuel.' || energy || unnest(['', '.upstream']) as factor_name, fuel_unit as factor_unit
from (from seam_metered_fuel union all by name from seam_heat_fuel union all by name from seam_uncounted_fuel)
