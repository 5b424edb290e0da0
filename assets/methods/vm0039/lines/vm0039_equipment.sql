-- One row for each spell of machine time: hours x factor (Eq. 6, 8), with hours by Eq. 9 or 12 where not logged.
with timed as (
    select
        *,
        -- A zero beside another measure is a form's blank, not an idle day.
        case
            when hours > 0 then 'hours'
            when labor_hours > 0 then 'labor'
            when length_mi > 0 then 'speed'
            else 'hours'
        end as route
    from machine_time
)

select
    record_id, row, date, timed.plant, job,
    case when job is null then 'plant' else 'installation' end as source,
    case when job is null then 'Eq. 6' else 'Eq. 8' end
        || case route when 'labor' then ', 9' when 'speed' then ', 12' else '' end as equation,
    machine.class as item,
    case route
        when 'labor' then labor_hours
        when 'speed' then length_mi / speed_mph
        else coalesce(hours, labor_hours)
    end as quantity,
    'h' as unit, lookup.gas,
    coalesce(case route when 'labor' then machine.labor_factor || ' ' end, '') || lookup.factors as factors,
    case route when 'hours' then 'measured' else 'estimated' end as basis,
    case when lookup.factors is null then machine.needs end as needs,
    'tonnes' as pool
from timed
join vm0039_machines as machine
    on (machine.type, machine.manufacturer, machine.hp) is not distinct from (timed.type, timed.manufacturer, timed.hp)
left join lookup
    on lookup.name = machine.name and lookup.plant = coalesce(timed.plant, '')
    and date between lookup.valid_from and lookup.valid_to
