-- One row for each emission factor: its method, rating and interval.
-- form: view
from qualities
union all by name
select key, 'stack_test' as method, 'Concentration x flow / production' as equation from test_means
