-- One row for each production record of warm mix and each pollutant saved.
-- form: file
from priced('saved_activities')
