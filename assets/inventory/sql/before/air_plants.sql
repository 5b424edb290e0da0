-- One row for each plant that a record names.
select plant
from (from named_plants union select plant from stack_tests union select plant from load_out_tests)
where plant is not null
