-- title: Each bill is like its meter's others, by day or by tonne
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 d
-- examines: utility_bills
-- waivable: yes
-- follows: production mass_balance
with rates as (
    select
        *, mj / days as per_day, mj / nullif(tonnes, 0) as per_t,
        list(case when tonnes > 0 then mj / days end) over same_meter as working_per_day,
        list(mj / nullif(tonnes, 0)) over same_meter as working_per_t
    from bill_tonnes
    where not has_totals
    window same_meter as (partition by plant, energy, meter)
),

compared as (
    select
        *, per_day / nullif(usual_of(case when tonnes > 0 then per_day end, working_per_day), 0) as by_day,
        per_t / nullif(usual_of(per_t, working_per_t), 0) as by_tonne,
        sum(mj) over (partition by plant, energy, meter)
            >= low('main_supply') * sum(mj) over (partition by plant, pool) as is_main,
        by_day < low('usual_bill_per_day') and by_tonne < low('usual_bill_per_t') as is_low,
        by_day > high('usual_bill_per_day') and by_tonne > high('usual_bill_per_t') as is_high
    from rates
),

deliveries as (
    select *, mj / nullif(median(mj) over (partition by plant, energy), 0) as times
    from supplies
    where is_delivery
    qualify count(*) over (partition by plant, energy) >= 3
)

select
    record_id, true as by_file,
    case
        -- Too little raises a credit's project side. Too much fuel raises a baseline.
        when is_main and ((is_low and is_credited) or (is_high and pool = 'fuel' and not is_credited and (
            (plant, year(first_day)) not in (select (plant, year(date)) from plant_days where has_credited_hot)
        ))) then 'block'
        when is_low or is_high or (tonnes = 0 and by_day > high('usual_bill_per_t')) then 'warn'
    end as severity,
    concat(
        'This bill of ', shown(quantity), ' ', unit, ' is far ', case when is_low then 'below' else 'above' end,
        ' the others of ', label, ', for its days and the ', shown(tonnes), ' t made in them. ',
        'Check the unit and the decimal point against the paper bill. If it is right, waive this finding.'
    ) as message
from compared
where by_day is not null
union all
select
    record_id, true, case when times not between low('usual_delivery') and high('usual_delivery') then 'warn' end,
    concat(
        'This delivery of ', shown(quantity), ' ', unit, ' is far from the plant''s usual size. ',
        'Check the unit and the decimal point against the invoice.'
    )
from deliveries
