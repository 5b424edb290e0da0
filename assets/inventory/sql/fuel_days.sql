-- One row for each day of each bill for the dryer's fuel.
-- form: view
from billed_days where not is_heater
