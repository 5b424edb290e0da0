-- One row for each finding: the flags of one cause.
with grouped as (
    select
        id, any_value(rule) as rule, bool_or(severity = 'block') as is_block, bool_and(waivable) as waivable,
        count(distinct record_id) as records, exact_sum(at_stake_t) as flagged_t,
        first(shown_flag(flag) order by severity, file, sheet, row, message, record_id, plant, job, item) as shown,
        left(md5(sum(distinct md5_number_lower(concat(message, content)))::varchar), 16) as fingerprint,
        min(first_date) as first_date, max(last_date) as last_date,
        min(first_month) as first_month, max(last_month) as last_month,
        coalesce(list(distinct plant order by plant) filter (where plant is not null), []) as plants,
        -- A fault that touches no unit only warns, unless it is the reason that no unit is there.
        bool_or(severity = 'block' and (
            (record_id is null and not has_own_scope) or (record_id is null and source_id is not null and first_month is null)
            or (kind = 'production' and coalesce(item not in ('hma', 'wma'), true))
            or (method is not null and kind is null)
        )) as stands_alone
    from placed_flags as flag
    group by id
),

waivers as (
    select
        finding as id, fingerprint,
        arg_max({'user': "user", 'decided_at': decided_at, 'reason': reason}, (decided_at, reason)) as waiver
    from decisions
    where action = 'waive'
    group by all
)

select
    grouped.* exclude (is_block, stands_alone, shown), shown.*,
    case when waivable then waivers.waiver end as waived,
    waived is null and id in (select id from waivers) as waiver_lapsed,
    case
        when is_block and waived is null and (stands_alone or id in (select id from touched_units)) then 'block'
        else 'warn'
    end as severity
from grouped
left join waivers using (id, fingerprint)
