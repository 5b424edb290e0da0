-- One row for each failure of a rule on a record. Flags with one rule and subject become one finding.
from rule_flags
union all by name from problem_flags
union all by name from air_flags
union all by name from mix_flags
union all by name from generosity_flags
union all by name from recalculation_flags
