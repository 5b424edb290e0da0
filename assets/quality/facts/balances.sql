-- One row for each production record with tonnes and no faulty cell: how it balances.
with parts as (
    select
        record_id, exact_sum(mass_t) as materials_t,
        exact_sum(case material when 'binder' then mass_t end) as binder_t
    from recipe_parts
    group by record_id
),

-- A mix may take some materials from a stock count, so a blank one can be anything up to its band.
unmetered as (
    select record_id, sum(screens.high) as unmetered_pct
    from batches
    join (select mix, family, binder_or(unnest(stock_dosed)) as material from mixes) using (mix)
    join screens on screens.name = concat('recipe.', family, '.', material)
    anti join recipe_parts using (record_id, material)
    group by record_id
),

summed as (
    select
        batches.*, family, in_period and is_credited_mix(mix) as is_credited,
        coalesce(parts.binder_t, 0) as binder_t, coalesce(parts.materials_t, 0) as materials_t,
        case when is_credited then all_aggregate_t > 0 and (parts.binder_t is not null or len(stock_dosed) > 0)
            else all_aggregate_t > coalesce(rap_t, 0)
        end as is_weighed,
        greatest(
            parts.materials_t - produced_t,
            produced_t * (1 - coalesce(unmetered_pct, 0) / 100) - parts.materials_t
        ) as gap_t
    from batches
    anti join (from problems where not waivable and field not in ('mix_temp', 'temp_unit', 'length')) using (record_id)
    join mixes using (mix)
    left join parts using (record_id)
    left join unmetered using (record_id)
    where produced_t is not null
)

select
    record_id, date, plant, job, mix, family, is_credited, is_weighed, produced_t, materials_t, binder_t,
    case
        when is_weighed is not true then null
        when is_credited then severity_of(gap_t, produced_t)
        when family = 'hot' and produced_t / materials_t not between low('uncredited_balance') and high('uncredited_balance')
            then 'block'
        else warning_of(gap_t, produced_t)
    end as severity
from summed
