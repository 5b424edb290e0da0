-- One row for each group of like lines in the reported months, marked where it is held and where it counts.
create table period_lines as
with standings as (
    from units union all by name select null::date as held_from where false
),

parts as (
    select
        line_totals.*, coalesce(eligible, true) as eligible,
        coalesce(held and not (eligible and coalesce(month < held_from::date, false)), false) as is_held
    from line_totals
    left join standings using (method, credit_unit)
    where method != 'footprint' and method = coalesce($only, method)
),

judged as (
    select
        * exclude (eligible),
        (eligible and not is_held) or sum(reduction_kg::decimal(38, 9)) over unit < 0 as counts
    from parts
    window unit as (partition by method, credit_unit, is_held)
)

select
    judged.* exclude (is_held, counts),
    coalesce(verdicts.is_held, judged.is_held) as is_held, coalesce(verdicts.counts, judged.counts) as counts
from judged
left join verdicts using (method, credit_unit, month)
where strftime(month, '%Y-%m') between $first and $last
