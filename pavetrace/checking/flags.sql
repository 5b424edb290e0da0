-- One row for each flag on the files being checked. $jobs are the project's, or null where they are not known.
select * replace (case when rule in ('unknown_plant', 'unknown_job') then 'warn' else severity end as severity)
from own_flags
where case rule
    when 'unknown_plant' then exists (from plants)
    when 'unknown_job' then not list_contains($jobs::varchar[], subject)
    else true
end
union all by name
from problem_flags
