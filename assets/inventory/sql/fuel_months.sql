-- One row for each month of each bill for the dryer's fuel.
-- form: view
from billed_months where not is_heater
