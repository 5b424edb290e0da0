-- title: The logs have all the hours by which their machine's counter rose
-- clause: VM0039 section 8.3
-- examines: equipment_logs
-- waivable: yes
-- since: 2
-- follows: equipment_logs conflict
with days as (
    select
        coalesce(lower(equipment_id), json_array(plant, type, manufacturer)::varchar) as machine, date,
        min(coalesce(equipment_id, words(type))) as name, max(end_counter) as counter, exact_sum(hours) as hours,
        arg_max(record_id, (end_counter, record_id)) filter (where end_counter is not null) as record_id
    from machine_time
    where date is not null and exists (from equipment_logs where end_counter is not null)
    group by all
),

readings as (
    select *, counter - sum(hours) over (partition by machine order by date) as unlogged
    from days
    qualify counter is not null
),

steps as (
    select *, lag(date) over by_day as previous_date, unlogged - lag(unlogged) over by_day as gap_hours
    from readings
    window by_day as (partition by machine order by date)
)

select
    record_id, true as by_file, case when gap_hours > high('counter_slack') then 'block' end as severity,
    concat(
        'The hour counter of ', name, ' rose by ', shown(gap_hours), ' hours that no log has, between ', previous_date,
        ' and ', date, '. Add those hours, or export the readings again from ', previous_date,
        '. If the machine did other work then, waive this finding.'
    ) as message
from steps
where gap_hours is not null
