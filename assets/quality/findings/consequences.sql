-- One row for each finding that only follows from another, by its rule's `follows`. It is left out.
with causes as (
    select
        flag.id, flag.waivable, flag.plant, flag.job, flag.first_month, flag.last_month,
        case
            when flag.record_id is null and flag.source_id is not null and flag.first_month is null then 'file'
            when problem.rule is null then flag.rule
            -- These cells price a record. They do not say where it belongs or how much it is.
            when problem.field not in (
                'ticket', 'trips', 'distance', 'distance_unit', 'distance_basis', 'map_distance', 'gross', 'tare',
                'litres_per_100km', 'hp', 'mix_temp', 'temp_unit'
            ) then flag.kind
        end as cause
    from scoped_flags as flag
    left join problems as problem on problem.record_id = flag.record_id and problem.rule = flag.rule
    where flag.severity = 'block'
    group by all
),

effects as (
    select distinct id, rule, severity, plant, job, first_month, last_month
    from scoped_flags
    where rule in (select rule from follows)
),

-- A block gives way only where a cause that no waiver can lift holds every unit that it would.
held_anyway as (
    select follows.rule, method, credit_unit, min(from_month) as from_month
    from (select distinct id, cause from causes where not waivable)
    join follows using (cause)
    join touched_units using (id)
    group by all
),

blocks as (
    select id
    from (select distinct id, rule from effects)
    join touched_units as touched using (id)
    left join held_anyway as held using (rule, method, credit_unit)
    group by id
    having bool_and(coalesce(held.from_month <= touched.from_month, false))
),

explained_warnings as (
    select distinct effect.*
    from (from effects anti join touched_units using (id)) as effect
    join follows using (rule)
    join causes using (cause)
    where (
            causes.plant = effect.plant and coalesce(causes.job = effect.job, true) or causes.job = effect.job
            or coalesce(causes.plant, causes.job) is null or cause in ('unknown_plant', 'unknown_job')
        )
        and coalesce(causes.first_month <= effect.last_month and causes.last_month >= effect.first_month, true)
)

select distinct id, rule
from effects
where id in (from blocks) or id not in (select id from (from effects except from explained_warnings))
