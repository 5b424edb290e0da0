-- title: Tonnes are within what a plant can make, and like its other days'
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 d
-- examines: production
-- waivable: yes
with spacing as (
    select plant, date, least(date - lag(date) over (partition by plant order by date), 366) as days_since
    from plant_days
),

usual as (
    select plant, mix, year(date) as year, quantile_disc(produced_t, 0.75) as usual_t
    from balances
    group by all
    having count(*) >= 4
),

hauled as (
    select plant, month, exact_sum(net_t) as hauled_t from daily_loads where is_mix group by all
),

compared as (
    select
        balances.*, usual_t, produced_t > high('daily_tonnes') * days_since as is_beyond_plant,
        produced_t > high('usual_tonnes') * usual_t as is_unusual
    from balances
    left join spacing using (plant, date)
    left join usual on usual.plant is not distinct from balances.plant and usual.mix = balances.mix
        and year = year(date)
    left join hauled on hauled.plant = balances.plant and hauled.month = month_of(date)
    where severity is distinct from 'block' and record_id not in (select record_id from doses where severity = 'block')
        and not (produced_t > high('daily_tonnes') and coalesce(hauled_t, 0) >= produced_t)
)

select
    record_id, true as by_file,
    case
        -- Tickets bear out the tonnes of cold mix. For hot mix this may be the only check.
        when is_hot(mix) and is_credited
            and (is_beyond_plant or (is_unusual and produced_t > high('daily_tonnes') / 2))
            then 'block'
        when is_beyond_plant or is_unusual then 'warn'
    end as severity,
    concat(
        'This row produced ', shown(produced_t), ' t, ',
        case when is_unusual then 'which is many times the plant''s other rows. '
            else 'which is more than a plant makes in the days since its last row. '
        end,
        'Check the unit (kg or lb for tonnes) and the decimal point. If it is a total of many days, waive this finding.'
    ) as message
from compared
