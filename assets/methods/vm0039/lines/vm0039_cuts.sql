-- One row for each job, month and cause: the share of its tonnes that has no baseline.
from tonnes_cuts_of('vm0039_tonnes')
