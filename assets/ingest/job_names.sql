-- One row for each declared job: its spelling, and the central plant that it lends its records.
select
    lower(job) as folded, job,
    case when coalesce(process, 'ccpr') = 'ccpr' then plant end as central_plant
from jobs
