-- title: No production is in two files under two names for its plant or job, or two years
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: production
-- waivable: yes
-- since: 2
-- Days are compared, so that a total meets its batches. One equal day among many is chance.
with days as (
    select
        source_of(record_id) as source_id, plant, job, mix, date, hash(source_id, plant, job, mix) as series,
        exact_sum(produced_t) as tonnes, exact_sum(list_sum([bitumen_t, emulsion_t])) as binder_t,
        min(record_id) as record_id
    from batches
    where produced_t > 0 and date is not null
    group by source_id, plant, job, mix, date
),

counted as (
    select
        *, round(tonnes) as whole_t, strftime(date, '%m-%d') as day_of_year,
        count(*) over (partition by series) as days_in_file
    from days
),

twins as (
    select
        one.record_id, one.tonnes, other.record_id as other_id, other.plant, other.job, one.date,
        other.date as other_date,
        one.plant is distinct from other.plant or coalesce(one.job != other.job, false) as is_renamed,
        count(*) over (partition by one.series, other.series) as equal_days,
        least(one.days_in_file, other.days_in_file) as fewest_days
    from counted as one
    join counted as other using (mix, day_of_year, whole_t)
    where one.source_id > other.source_id and abs(one.tonnes - other.tonnes) < 0.06
        and coalesce(abs(one.binder_t - other.binder_t) < 0.06, true)
        and if(one.date = other.date, is_renamed, is_credited_mix(mix))
),

-- In another year, round tonnes or one day under another name are chance, unless a ticket of that day came again too.
tickets as (
    select lower(ticket) as ticket, round(net_t, 2) as net_t, date
    from read_manifests
    where date in (select unnest([date, other_date]) from twins where 2 * equal_days >= fewest_days and date != other_date)
),

ticketed as (
    select distinct one.date, other.date as other_date from tickets as one join tickets as other using (ticket, net_t)
)

select
    twins.record_id, true as by_file, 'block' as severity, 0 as examined,
    concat(
        'The ', shown(tonnes), ' t of ', twins.date, ' are also in ', file, ' row ', batches.row, ', under ',
        concat_ws(' and ', 'plant ' || twins.plant, 'job ' || twins.job, 'the date ' || nullif(other_date, twins.date)),
        '. If a name or a year was mended, withdraw one of the two. If both were made, waive this finding.'
    ) as message
from twins
join batches on batches.record_id = other_id
join sources on sources.source_id = source_of(other_id)
where 2 * equal_days >= fewest_days and case
    when twins.date = other_date then equal_days > 1 or not is_round(tonnes)
    when (twins.date, other_date) in (select (date, other_date) from ticketed) then true
    else not is_round(tonnes) and (equal_days > 1 or not is_renamed)
end
union all by name
select count(*) as examined from days
