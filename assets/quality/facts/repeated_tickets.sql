-- One row for each ticket whose number, day and weight another has. The hash only narrows the search.
with repeated as (
    select hash(lower(ticket), date, round(net_t, 3)) as load_hash from read_manifests group by all having count(*) > 1
)

select record_id, ticket, date, supplier, plant, job, material, net_t
from manifests
where hash(lower(ticket), date, round(net_t, 3)) in (from repeated)
    and ticket is not null and net_t is not null
