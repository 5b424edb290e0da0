-- One row for each record's lines in a closed month that differ between the two runs.
select line_key
from reopened_lines
group by line_key
having abs(exact_sum(case run when this_run() then kg_co2e else -kg_co2e end)) > 1e-7
