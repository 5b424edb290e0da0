-- One row for each unit that a finding holds.
from touched_units where id in (select id from findings where severity = 'block')
