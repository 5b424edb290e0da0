-- title: No production is given both as a total and as its parts
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: production
-- waivable: yes
with parts as (
    select
        coalesce(plant, '') as plant, job, mix, month, date, source_of(record_id) as source_id,
        batch is null as is_plain,
        exact_sum(produced_t) as tonnes, count(*) as rows, min(record_id) as record_id
    from batches
    anti join conflicts using (record_id)
    where produced_t > 0 and date is not null and mix is not null
    group by all
),

-- The same day told twice. Two sets of numbered batches are taken for two shifts, unless they are equal.
days as (
    select
        one.record_id, other.record_id as other_id, one.date::varchar as period, one.tonnes, other.tonnes as other_t,
        abs(one.tonnes - other.tonnes) as gap_t,
        case
            when one.job is distinct from other.job then
                case when gap_t < 0.01 and one.source_id != other.source_id then 'block' end
            when one.is_plain = other.is_plain then case when gap_t < 0.01 then 'block' end
            when severity_of(gap_t, one.tonnes) is distinct from 'block' then
                case when one.source_id != other.source_id or one.rows + other.rows > 2 then 'block' end
            when one.source_id != other.source_id then 'warn'
        end as severity
    from parts as one
    join parts as other using (plant, mix, date)
    where one.record_id > other.record_id and coalesce(one.job = other.job, true)
),

by_month as (
    select
        plant, job, mix, month, source_id, exact_sum(tonnes) as tonnes, count(distinct date) as days,
        min(record_id) as record_id
    from parts
    group by all
),

-- One file's single row equals another's month.
months as (
    select
        total.record_id, other.record_id as other_id, strftime(month, '%Y-%m') as period, total.tonnes,
        other.tonnes as other_t, 'block' as severity
    from by_month as total
    join by_month as other using (plant, mix, month)
    where total.days = 1 and other.days > 1 and total.source_id != other.source_id
        and coalesce(total.job = other.job, true) and abs(total.tonnes - other.tonnes) <= 0.001 * total.tonnes
)

select
    pair.record_id, true as by_file, severity, 0 as examined,
    concat(
        'The ', shown(tonnes), ' t given here for ', period, ' look like the ', shown(other_t), ' t in ', file,
        ', from row ',
        batches.row, ', told again. Withdraw one of the two. If both were made, waive this finding.'
    ) as message
from (from days union all by name from months) as pair
join batches on batches.record_id = other_id
join sources on sources.source_id = source_of(other_id)
where severity is not null
union all by name
select count(*) as examined from parts
