-- title: A central plant's electricity suits its tonnes
-- clause: VM0039 section 8.3
-- examines: utility_bills
-- waivable: yes
-- follows: utility_bills production usual_bill mass_balance electricity_cover
with billed as (
    select
        plant, year(last_day) as year, min(record_id) as record_id, min(first_day) as first_date,
        max(last_day) as last_date,
        exact_sum(quantity) as kwh, exact_sum(if(pool = 'electricity', quantity, 0)) as charged_kwh
    from supplies
    where energy = 'electricity'
    group by all
),

compared as (
    select billed.*, exact_sum(tonnes) as tonnes
    from billed
    join plant_days as made on made.plant = billed.plant and made.date between first_date and last_date
    where billed.plant in (select plant from vm0039_powered_days)
    group by all
    having bool_or(has_credited_cold)
)

select
    record_id, json_array(plant, year)::varchar as subject,
    'utility_bills' as kind, plant, 'electricity' as item, first_date, last_date,
    case
        when charged_kwh = 0 then 'block'
        when kwh / tonnes not between low('electricity_per_t') and high('electricity_per_t') then 'warn'
    end as severity,
    concat(
        'The bills of plant ', plant, ' for ', year, ' come to ', shown(if(charged_kwh = 0, 0, kwh / tonnes)),
        ' kWh for each tonne', case when charged_kwh = 0 and kwh > 0 then ' without its hot_mix_meters' end, ', where ',
        shown(low('electricity_per_t')), ' to ', shown(high('electricity_per_t')),
        ' is usual. Check the unit (kWh or MWh). If the bills are right, waive this finding.'
    ) as message
from compared
