-- title: A month of production has the records that the plant's other months have
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: activity
-- waivable: yes
-- follows: production manifests equipment_logs utility_bills plant_equipment no_hauls mix_hauled seam_fuel_cover
with present as (
    select plant, month, 'tickets' as what from daily_loads
    union select plant, month_of(date), 'plant equipment logs' from machine_time where job is null
    union select plant, month_of(first_day), 'fuel deliveries' from supplies where is_delivery
),

made as (
    select
        plant, month, arg_min(record_id, date) as record_id,
        unnest([
            'tickets',
            case when bool_or(has_credited_cold) then 'plant equipment logs' end,
            case when sum(hot_t) > 0 then 'fuel deliveries' end
        ]) as what
    from plant_days
    group by plant, month
),

compared as (
    select made.*, present.what is not null as is_present
    from made
    left join present using (plant, month, what)
    where made.what is not null
    window same_year as (partition by plant, year(month), made.what)
    -- One delivery of fuel in a year is no habit.
    qualify avg(is_present::integer) over same_year >= 0.5
        and (made.what != 'fuel deliveries' or sum(is_present::integer) over same_year > 1)
)

select
    record_id, json_array(plant, month, what)::varchar as subject, plant, month as first_date, month as last_date,
    -- The plant's machines are charged to that month's credited mix, unless one row has the season's hours.
    case when setting('edition') > 1 and what = 'plant equipment logs' and is_total is not true then 'equipment_logs' end
        as kind,
    case when is_present then null when kind is null then 'warn' else 'block' end as severity, month as awaited_from,
    concat(
        'Plant ', plant, ' has production in ', strftime(month, '%Y-%m'), ' but no ', what,
        ', which its other months have. Upload them. If there were none, waive this finding.'
    ) as message
from compared
left join (
    select plant as logged_at, year(date) as year, count(distinct date) = 1 and max(hours) > high('shift_hours') as is_total
    from machine_time where job is null group by all
) on logged_at = plant and year = year(month)
