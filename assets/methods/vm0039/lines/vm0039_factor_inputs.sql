-- One row for each record that such a factor was worked out from.
with days as (
    select key, cause, loads.*
    from vm0039_cuts as cut
    join vm0039_loads as loads on loads.job = cut.credit_unit
    where cause != 'materials'
)

select key, record_id, row from vm0039_job_factors
union
select key, record_id, row
from days
join manifests as ticket
    on (ticket.date, ticket.plant, ticket.job, ticket.material, ticket.leg)
        is not distinct from (days.date, days.plant, ticket_job, days.material, 'to_site')
where cause = 'tickets' or disposition is not null
