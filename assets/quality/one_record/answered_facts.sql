-- One row for each credit unit that rests on a typed record, an answer or a waiver. Without it the unit would be held
-- or would earn otherwise, so all of its credit is at stake.
with typed as (
    select
        method, credit_unit, 'typed_record' as fact, concat_ws(': ', words(kind), words(item)) as value, record_id,
        true as needs_document
    from facts_of('typed_rows') as record
    join credit_units as unit on coalesce(lower(record.job) = lower(unit.job), record.plant = unit.plant and (
        kind = 'jobs' or (first_date <= last_day(last_month) and last_date >= first_month)
        -- A plant's month also rests on the fuel of its year, and on its baseline years.
        or (unit.job is null and year(first_date) < year(first_month) + (kind = 'utility_bills')::integer)
    ))
),

undocumented as (
    from decisions
    anti join documented
        on documented.decided_at = decisions.decided_at and documented.finding is not distinct from decisions.finding
),

waived as (
    select method, credit_unit, 'waiver' as fact, waived.reason as value, file, row
    from findings
    join touched_units using (id)
    semi join undocumented on undocumented.finding = id and undocumented.decided_at = waived.decided_at
),

lifts as (
    select
        (details ->> '$.lifts.units')::json::varchar[] as units, (details ->> '$.lifts.plants')::json::varchar[] as plants,
        nullif(array_to_string((details ->> 'given')::json::varchar[], ', '), '') as given,
        concat_ws(' ', details ->> 'title', coalesce(given, details ->> 'label')) as value
    from undocumented
    where action = 'set' and units is not null
),

-- A question that held nothing by name kept its units from being computed at all.
answered as (
    select method, credit_unit, 'answer' as fact, value, 'pavetrace.toml' as file
    from lifts
    join credit_units on case
        when len(units) > 0 then list_contains(units, credit_unit)
        else len(plants) = 0 or list_contains(plants, plant)
    end
)

select distinct *, 'infinity'::double as at_stake_t
from (from typed union all by name from waived union all by name from answered)
