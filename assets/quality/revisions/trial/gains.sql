-- One row for each unit whose credit the revisions raised beyond the tolerance. The trial has them undone.
with compared as (
    select
        method, credit_unit, coalesce(before.credit_t, 0) as before_t, coalesce(now.credit_t, 0) as now_t,
        sum(before_t) over (partition by method) as method_t
    from main.unheld_credit as now
    full join trial.unheld_credit as before using (method, credit_unit)
),

-- A bill spreads its gain over months, each of which may stay within the tolerance. So a plant's year is judged too.
by_year as (
    select
        compared.*, case when unit.job is null and unit.plant is not null and now_t > before_t + 1e-9
            then severity_of(sum(now_t - before_t) over plant_year, abs(sum(before_t) over plant_year))
        end as year_severity
    from compared
    left join main.credit_units as unit using (method, credit_unit)
    window plant_year as (partition by method, unit.plant, year(unit.first_month))
)

select
    method, credit_unit, now_t - before_t as gain_t,
    -- 'block' sorts before 'warn'.
    least(year_severity, severity_of(gain_t, case
        when credit_unit = '' or now_t <= 0 then greatest(abs(method_t), abs(before_t)) else abs(before_t)
    end)) as severity
from by_year
where severity is not null
