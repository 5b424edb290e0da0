-- One row for each day whose fuel is needed: whether a bill or a delivery covers it.
from cover_of('seam_fuel_days')
