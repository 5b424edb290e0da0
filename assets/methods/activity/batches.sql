-- One row for each production record.
select
    *, month_of(date) as month, in_period(date) as in_period,
    list_sum([crushed_rock_t, sand_t, gravel_t, manufactured_aggregate_t, aggregate_t, rap_t, ras_t]) as all_aggregate_t
from production
