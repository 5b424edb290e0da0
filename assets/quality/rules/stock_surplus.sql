-- title: The binder, cement and SEAM delivered are in the mix, or in a stock count
-- clause: VM0039 section 8.2; Alberta protocol section 2.6.1 c
-- examines: unreconciled
-- waivable: yes
-- since: 2
-- follows: production manifests binder seam_binder recipe usual_recipe truck_load ticket_weights
with surpluses as (
    select place, material, min(month) as since, max(month) as month, arg_max(lasting_t, month) as surplus_t
    from stock_surpluses
    group by all
),

latest as (
    select place, material, arg_max({'record_id': record_id, 'plant': plant, 'job': job}, (date, record_id)) as draw
    from stock_draws
    where is_credited
    group by all
)

select
    draw.record_id, json_array(place, material)::varchar as subject, 'manifests' as kind, material as item,
    case when place like 'plant %' then draw.plant end as plant, case when place like 'job %' then draw.job end as job,
    since as first_date, last_day(month) as last_date, at_stake_t,
    case when at_stake_t >= high('worth_asking') then 'warn' end as severity,
    concat(
        'Tickets show ', shown(surplus_t), ' t more ', material, ' delivered to ', place, ' than its mix used by ',
        strftime(month, '%Y-%m'), '. The credit is ', shown(at_stake_t), ' t CO2e less for it, until ',
        if(place like 'plant %', 'a stock count', 'a return ticket'), ' or the missing production shows where it went.'
    ) as message
from surpluses
join latest using (place, material)
left join (select place, material, exact_sum(charged_t) as at_stake_t from surplus_charges group by all)
    using (place, material)
