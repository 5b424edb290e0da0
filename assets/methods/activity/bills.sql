-- One row for each bill. Where a meter's next bill starts on an end date, its bills all stop the day before.
with ordered as (
    select
        *, start = "end" as is_delivery,
        start < "end" and list_contains(
            list(start) filter (where start < "end") over (partition by plant, lower(meter), energy), "end"
        ) as next_starts_on_end
    from utility_bills
)

select
    * exclude (next_starts_on_end),
    "end" - coalesce(
        not is_delivery and bool_or(next_starts_on_end) over (partition by plant, lower(meter), energy), false
    )::integer as last_day
from ordered
