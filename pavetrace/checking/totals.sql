-- One kind's totals: a row for each measure and unit. Rows in conflict are left out, since neither is known to be right.
with agreed as (
    select * from {kind} anti join conflicts using (record_id)
)

select
    {measure} as measure, count(*) as rows, exact_sum({quantity}) as quantity, {unit} as unit,
    min({first})::varchar as first, max({last})::varchar as last, json_object({others})::varchar as others
from agreed
group by all
order by measure, unit
