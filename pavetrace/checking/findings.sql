-- One row for each finding in the files being checked. Its id is the one that a run would give it.
with grouped as (
    select
        id, rule, min(severity) as severity, bool_and(waivable) as waivable,
        first(shown_flag(flag) order by severity, file, sheet, row, message) as shown,
        min(first_date)::varchar as first_date, max(last_date)::varchar as last_date,
        coalesce(list(distinct row order by row) filter (where row is not null), [])[:1000] as rows,
        count(distinct (file, sheet, row)) filter (where row is not null) as row_count
    from scoped_flags as flag
    group by id, rule
)

select * exclude (shown), shown.*
from grouped
order by severity, shown.file, shown.sheet, shown.row, id
