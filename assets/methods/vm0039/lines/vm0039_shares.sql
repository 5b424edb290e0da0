-- One row for each job's share of a month's records with no job.
from shares_of('vm0039_weights')
