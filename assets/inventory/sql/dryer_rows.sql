-- One row for each production record and fuel. `is_billed`: the fuel that made it is on record.
select
    hot_rows.* exclude (moisture_pct, volatility_pct, mix_temp_c, temp_f), energy, phase, share,
    type, dryer_factors, uses_table, tested, by_ap42,
    delivered_share > 0.5 or billed.month is not null as is_billed
from hot_rows
join dryer_years using (plant, year)
join fuel_shares using (plant, year)
left join (select distinct plant, month from fuel_months where not is_purchase) as billed using (plant, month)
