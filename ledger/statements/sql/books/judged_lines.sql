-- One row for each closed line, and whether it counts.
-- form: view
select line.*, counts
from closed_lines as line
join unit_years as unit
    on (unit.run, unit.method, unit.vintage, unit.is_held) = (line.run, line.method, line.vintage, line.is_held)
    and unit.credit_unit is not distinct from line.credit_unit
