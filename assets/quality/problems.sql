-- One row for each problem of reading or failed expectation, and each record that it affects.
with words as (
    select record_id, field from failed_expectations where rule = 'unknown_word'
)

from read_problems
-- A reader asks about a word that it does not know, but only the expectations know the mixes that methods declare.
where rule != 'unknown_word' or field not in ('mix', 'material') or record_id is null
    or (record_id, field) in (select (record_id, field) from words)
union all
from failed_expectations anti join read_problems using (rule, record_id, field)
