-- One row for each plant's month and cause: the share of its tonnes that has no baseline.
from tonnes_cuts_of('seam_tonnes')
