-- One row for each rule: how many things it looked at.
from record_counts
union all from rule_counts
union all from air_counts
union all from mix_counts
union all from generosity_counts
union all from recalculation_counts
