-- One row for each place and time that a blocking flag can touch. Each method maps them to its units.
select distinct scope_id, kind, plant, job, item, leg, first_month, last_month
from scoped_flags
where severity = 'block' and credit_unit is null
