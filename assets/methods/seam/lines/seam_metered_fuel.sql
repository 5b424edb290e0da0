-- One row for each day of each fuel bill (P15), and for each fuel of each batch's baseline (B11).
-- form: view
with days as (
    select *, 1.0::double as times, '' as to_fuel from energy_days
    union all by name
    select energy_days.*, value as times, key || ' ' as to_fuel, citation as note, true as is_unreconciled
    from energy_days
    join (from bill_differences where side = 'project') using (record_id)
),

rates as (
    select *, 1 as sign from seam_fuel_rates
    union all by name
    select *, -1 as sign, true as is_unreconciled from seam_unread_rates
)

select
    record_id, row, day as date, month_of(day) as month, days.plant, 'project' as side, energy,
    quantity, unit, unit as fuel_unit, to_fuel, coalesce(shares.share, 1) as share,
    case when is_purchase then 'contingency' when estimated then 'estimated' else 'measured' end as basis,
    'Table 2.4' as table_name, note, is_unreconciled, is_purchase, quantity * times * coalesce(shares.share, 1) as fuel
from days
join seam_plants using (plant)
left join seam_fuel_shares as shares on (shares.plant, shares.month) = (days.plant, month_of(day))
where fuel_method = 'metered' and energy != 'electricity' and in_period(day)
    and coalesce(shares.taken, year(day) > list_max(baseline_years))
union all by name
select
    record_id, row, date, month, plant, job, 'baseline' as side, energy,
    sign * tonnes as quantity, 't' as unit, rate.unit as fuel_unit, rate.key || ' ' as to_fuel,
    case when rate.is_purchase or mix.basis = 'contingency' then 'contingency' else 'measured' end as basis,
    'Table 2.4' as table_name, is_unreconciled, is_purchase, sign * tonnes * rate.value as fuel
from seam_baseline_mix as mix
join rates as rate using (plant)
