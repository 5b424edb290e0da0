-- One row for each problem of reading and each failed expectation, for as long as its record counts.
with uncounted as (
    select record_id from dropped union all select record_id from read_manifests where void
),

reported_once as (
    select * replace (coalesce(source_id, source_of(record_id)) as source_id)
    from problems
    where record_id is null or record_id not in (from uncounted)
    -- A cell that could not be read is not also blank.
    qualify rule != 'missing_value' or count(*) over (partition by record_id, field) = 1
),

set_aside as (
    select source_id
    from sources
    where upload in (select upload from decisions where action = 'withdraw' and row is null)
        or upload in (select upload from supersessions where action = 'replace')
        or records = (select count(*) from dropped where source_of(record_id) = source_id having count(*) > 0)
),

-- An upload that gave no records is mended by a later one at its path that does.
replaced as (
    select source_id
    from sources
    where records = 0 and exists (
        from sources as later where later.upload_file = sources.upload_file and later.upload > sources.upload
    )
)

select
    rule, source_id, record_id, row, waivable, field, question,
    json_array(file, sheet, message, case when record_id is null then upload end)::varchar as subject,
    case when source_id in (from replaced) then 'warn' else severity end as severity,
    case when source_id in (from replaced)
        then 'An earlier version of this file was not read. Check that the new one has all that it had. It said: '
        else ''
    end || message as message,
    case when record_id is null then kind end as kind
from reported_once
join sources using (source_id)
where source_id not in (from set_aside) and not (source_id in (from replaced) and severity = 'warn')
union all by name
select 'refused_file' as rule, 'block' as severity, false as waivable, file as subject, file, cause as message
from refused_files
