-- One row for each flag, with where it is shown and what it could touch.
with joined as (
    select
        flags.rule, flags.severity, flags.waivable, flags.message, flags.method, flags.credit_unit, flags.record_id,
        flags.field, flags.question, flags.at_stake_t,
        case when setting('edition') > 1 then month_of(flags.awaited_from) end as awaited_from,
        sources.source_id, coalesce(sources.file, flags.file) as file, sources.sheet, sources.sha256,
        coalesce(flags.row, facts.row) as row, facts.content,
        case
            when flags.by_file is not true then
                coalesce(flags.subject, json_array(sources.file, sources.sheet, facts.content)::varchar)
            -- A few rows of a file are named one by one; many have one cause, such as a wrong unit.
            when count(distinct flags.record_id) over (partition by flags.rule, flags.subject, sources.file,
                sources.sheet) > 3
                then json_array(sources.file, sources.sheet, flags.subject)::varchar
            else json_array(sources.file, sources.sheet, flags.subject, facts.content)::varchar
        end as subject,
        coalesce(flags.plant, flags.job, flags.kind) is not null as has_own_scope,
        case when has_own_scope then flags.kind else facts.kind end as kind,
        case when has_own_scope then flags.plant else coalesce(facts.plant, job_names.central_plant) end as plant,
        case when has_own_scope then flags.job else coalesce(job_names.job, facts.job) end as job,
        case when has_own_scope then flags.item else facts.item end as item,
        case when not has_own_scope then facts.leg end as leg,
        case when has_own_scope then flags.first_date else facts.first_date end as first_date,
        case when has_own_scope then flags.last_date else facts.last_date end as last_date
    from flags
    left join facts_of('flags') as facts using (record_id)
    left join job_names on job_names.folded = lower(facts.job)
    left join sources on sources.source_id = coalesce(flags.source_id, source_of(flags.record_id))
),

spans as (
    select
        *, left(md5(rule || ':' || subject), 10) as id,
        month_of(case when first_date > last_date then last_date else first_date end) as first_month,
        month_of(case when first_date > last_date then first_date else last_date end) as last_month
    from joined
)

select *, dense_rank() over (order by kind, plant, job, item, leg, first_month, last_month) as scope_id
from spans
