-- One row for each finding in the files being checked. Its id is the one that a run would give it.
with placed as (
    select
        flags.rule, flags.severity, flags.message, flags.waivable, sources.file, sources.sheet,
        coalesce(flags.row, facts.row) as row,
        coalesce(flags.subject, json_array(sources.file, sources.sheet, facts.content)::varchar) as subject
    from flags
    left join facts_of('flags') as facts using (record_id)
    join sources on sources.source_id = coalesce(flags.source_id, source_of(flags.record_id))
),

grouped as (
    select
        left(md5(rule || ':' || subject), 10) as id, rule, min(severity) as severity, bool_and(waivable) as waivable,
        first({'file': file, 'sheet': sheet, 'row': row, 'message': message} order by file, sheet, row, message) as shown,
        coalesce(list(distinct row order by row) filter (where row is not null), [])[:1000] as rows,
        count(distinct (file, sheet, row)) filter (where row is not null) as row_count
    from placed
    group by rule, subject
)

select id, rule, severity, waivable, shown.*, rows, row_count
from grouped
order by severity, shown.file, shown.sheet, shown.row, id
