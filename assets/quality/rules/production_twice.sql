-- title: No production is in two files under two dates
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: production
-- waivable: yes
-- Equal rows can be chance or habit, so it takes a second sign to block. Rows that no longer count are read too:
-- a file that has both rows shows that they are two.
with told as (
    select
        record_id, row, date, produced_t, source_of(record_id) as source_id, file,
        hash(plant, lower(job), mix) as series,
        hash(series, list_transform(
            list_value(*columns('_t$|^mix_temp_c$')),
            lambda amount: round(amount, 3)
        )) as content
    from read_production
    where produced_t > 0 and date is not null
),

files as (
    select
        series, source_id, min(date) as first_day, max(date) as last_day, count(*) as rows,
        count(*) > count(distinct content) as has_equal_rows
    from told
    group by all
),

twins as (
    select
        told.*, batches.job, count(*) over (partition by content) as copies,
        count(*) over (partition by series, source_id) as twins_in_file
    from told
    join batches using (record_id)
    where content in (
        select content from told group by content
        -- With count(distinct), DuckDB joins every group to every other on this equality.
        having list_unique(list(date)) between 2 and 3 and list_unique(list(source_id)) = count(*)
    )
),

signs as (
    select
        one.record_id, one.produced_t, other.file, other.row, other.date,
        own.first_day <= theirs.last_day and theirs.first_day <= own.last_day
            and one.series not in (select series from files where has_equal_rows) as files_overlap,
        one.copies = 2 and abs(one.date - other.date) < 300 and not is_round(one.produced_t) as is_distinctive,
        own.rows = one.twins_in_file as adds_nothing,
        (select sum(n * (n - 1) / 2) from (select count(*) as n from told group by series)) <= high('chance_pairs')
            as is_small_project
    from twins as one
    join twins as other using (content)
    join files as own on own.series = one.series and own.source_id = one.source_id
    join files as theirs on theirs.series = other.series and theirs.source_id = other.source_id
    where one.record_id > other.record_id and one.date != other.date
        -- Loads on both days bear both out.
        and (select count(distinct date) from daily_loads as l
            where l.job = one.job and l.date in (one.date, other.date)) < 2
)

select
    record_id, true as by_file, 0 as examined,
    case
        when files_overlap or (is_distinctive and (adds_nothing or is_small_project)) then 'block'
        when is_small_project then 'warn'
    end as severity,
    concat(
        'This row''s ', shown(produced_t), ' t and its materials are those of ', file, ' row ', row, ', dated ', date,
        '. If a date was mended, withdraw the wrong row. If both were made, waive this finding.'
    ) as message
from signs
union all by name
select count(*) as examined from batches
