-- One row for each telematics reading after a machine's first: the hours by which its counter rose.
with steps as (
    select
        *, lag(date) over by_time as previous_date, lag(lifetime_hours) over by_time as previous_hours
    from hour_meters
    where lifetime_hours is not null
    window by_time as (partition by lower(equipment_id) order by date, time, lifetime_hours)
)

select
    *, lifetime_hours < previous_hours as fell,
    -- A replaced meter starts again from zero, so its reading is the time worked.
    case when fell then least(lifetime_hours, 24 * (date - previous_date + 1))
        else round(lifetime_hours - previous_hours, 6) end as rise_hours
from steps
where previous_hours is not null
