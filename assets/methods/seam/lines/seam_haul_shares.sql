-- One row for each thinner job's share of a month's loads.
from shares_of('seam_haul_weights') where taken
