-- title: Each plant's monthly upload has come
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: activity
-- waivable: yes
with uploaded as (
    select plant, month from batches
    union select plant, month from daily_loads
    union select plant, month_of(date) from machine_time
    union select plant, month_of(last_day) from supplies
    union select plant, month from idle_months
),

latest as (
    select plant, max(month) as month from plants left join uploaded using (plant) group by plant
    union all
    select null, max(month) from uploaded having not exists (from plants)
),

awaited as (
    select
        plant,
        greatest(
            (month + interval 1 month)::date,
            case when year(setting('crediting_start')) > 1 then month_of(setting('crediting_start')) end
        ) as first_missing
    from latest
)

select
    json_array(plant, first_missing)::varchar as subject, plant, first_missing as first_date,
    first_missing as last_date,
    case
        when first_missing > setting('crediting_end') then null
        when setting('as_of') > last_day(first_missing) + setting('upload_due_days') then 'warn'
    end as severity,
    concat(
        coalesce('Plant ' || plant, 'The project'), ' has no records from ', strftime(first_missing, '%Y-%m'),
        ' on. That month was due by ', last_day(first_missing) + setting('upload_due_days'),
        '. Upload it. If no work was done, waive this finding.'
    ) as message
from awaited
where first_missing is not null
