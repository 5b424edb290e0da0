-- Whether any unit's closed month has a higher total in run 1 than in run 0, or has a hold or a verdict that may matter.
with verdicts as (
    select run, method, credit_unit, held or not eligible as only_deducts from units
),

months as (
    select
        method, credit_unit, month,
        exact_sum(if(run = 1, reduction_kg, -reduction_kg)) as change_kg,
        bool_or(only_deducts) as only_deducts
    from line_totals
    left join verdicts using (run, method, credit_unit)
    where method != 'footprint' and month <= getvariable('through')
    group by all
),

states as (
    select columns(lambda name: name in ('run', 'method', 'credit_unit', 'eligible', 'held', 'held_from')) from units
),

rejudged as (
    select method, credit_unit
    from (select * exclude (run) from states where run = 1 except select * exclude (run) from states where run = 0)
)

select count(*) > 0
from months
where change_kg > 1e-4 or (only_deducts and abs(change_kg) > 1e-4)
    or (method, credit_unit) in (select (method, credit_unit) from rejudged)
