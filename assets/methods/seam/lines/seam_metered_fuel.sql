-- One row for each day of each fuel bill (P15), and for each fuel of each batch's baseline (B11).
-- form: view
select
    record_id, row, day as date, month_of(day) as month, energy_days.plant, 'project' as side, energy,
    quantity, unit, unit as fuel_unit, '' as to_fuel, coalesce(shares.share, 1) as share,
    case when is_purchase then 'contingency' when estimated then 'estimated' else 'measured' end as basis,
    'Table 2.4' as table_name
from energy_days
join seam_plants using (plant)
left join seam_fuel_shares as shares on (shares.plant, shares.month) = (energy_days.plant, month_of(day))
where fuel_method = 'metered' and energy != 'electricity' and in_period(day)
    and coalesce(shares.taken, year(day) > list_max(baseline_years))
union all by name
select
    record_id, row, date, month, plant, job, 'baseline' as side, energy,
    tonnes as quantity, 't' as unit, rate.unit as fuel_unit, rate.key || ' ' as to_fuel,
    case when rate.is_purchase or mix.basis = 'contingency' then 'contingency' else 'measured' end as basis,
    'Table 2.4' as table_name
from seam_baseline_mix as mix
join seam_fuel_rates as rate using (plant)
