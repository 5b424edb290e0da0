-- One row for each record and pollutant emitted.
-- form: file
from priced('activities')
