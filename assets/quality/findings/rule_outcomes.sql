-- One row for each rule: how many things it examined, and what it found.
with found as (
    -- A reader names each of its problems; together they are the one rule that files can be read.
    select
        case when rule in (select rule from examined) then rule else 'reading' end as rule,
        count(*) filter (where severity = 'block') as blocks, count(*) filter (where severity = 'warn') as warnings
    from findings
    group by all
)

select
    rule,
    -- A rule whose only failures follow from another finding has not passed: it could not be judged.
    case when rule in (select rule from consequences except select rule from placed_flags) then 0 else things end
        as examined,
    coalesce(blocks, 0) as blocks, coalesce(warnings, 0) as warnings
from examined
left join found using (rule)
