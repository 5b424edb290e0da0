-- One row for each day on which a central plant's electricity is needed: whether it is billed.
from cover_of('vm0039_powered_days')
