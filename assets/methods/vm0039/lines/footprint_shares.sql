-- One row for each footprint's share of a month's records with no job.
from shares_of('footprint_weights') where taken
