-- One row for each plant and month: SEAM mix's share of the fuel.
from shares_of('seam_fuel_weights')
