-- One row for each claim on shared records. In a month with credited tonnes, those take all of the electricity.
select *, is_vm0039_mix(mix) and in_period as taken
from pool_weights
where pool != 'fuel' and (in_period or pool not in ('tonnes', 'electricity'))
qualify pool != 'electricity' or taken or not bool_or(taken) over (partition by plant, month, pool)
