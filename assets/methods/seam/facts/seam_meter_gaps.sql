-- One row for each month of each spell that one of the fuel meters does not cover.
from meter_gaps('seam_cover')
