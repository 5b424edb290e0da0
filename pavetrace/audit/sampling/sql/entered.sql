-- One row for each line that the statement enters for the sampled methods.
create view entered as
from all_entries where not reversal and coalesce(method = getvariable('method'), true);
