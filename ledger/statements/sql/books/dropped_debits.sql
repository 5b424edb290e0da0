-- One row for each unit's month whose debit went, or came back, with a change of the crediting period.
with days as (
    select
        month, range(greatest(month, crediting_start), least(last_day(month), crediting_end) + 1, interval 1 day) as days,
        run = this_run() as is_now
    from periods, (
        select unnest(generate_series(min(first_month), closed_before(), interval 1 month))::date as month from periods
    )
),

cuts as (
    select month, not list_has_all(now.days, was.days) as lost_days, not list_has_all(was.days, now.days) as won_days
    from (from days where is_now) as now
    join (from days where not is_now) as was using (month)
    where (lost_days or won_days) and (select edition from periods where run = this_run()) > 1
)

select method, credit_unit, month, exact_sum(if(run = this_run(), reduction_kg, -reduction_kg)) as change_kg
from cuts
join counted_lines using (month)
group by method, credit_unit, month, lost_days, won_days
having (lost_days and change_kg > 0) or (won_days and change_kg < 0)
