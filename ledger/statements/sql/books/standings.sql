-- One row for each unit, with the month from which it is held. Only an eligible unit can be held in part.
with given as (
    from units union all by name select null::date as held_from where false
),

-- A month that may not be closed yet holds its plant's year.
early as (
    select run, method, credit_unit, make_date(min(year), 1, 1) as month
    from units
    join unclosable using (run, method, plant)
    where year between year(first_month) and year(last_month)
    group by all
)

select
    run, method, credit_unit, plant, job, eligible,
    least(
        case when held then coalesce(if(eligible, held_from::date, null), date '0001-01-01') end, early.month
    ) as held_from
from given
left join early using (run, method, credit_unit)
