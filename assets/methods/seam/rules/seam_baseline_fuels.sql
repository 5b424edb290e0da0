-- title: Each fuel of the baseline years has bills in each SEAM year
-- clause: Alberta protocol Table 2.4, B11 and P15
-- examines: utility_bills
-- waivable: yes
-- since: 2
-- follows: utility_bills stock_counts stock_balance bill_dates unknown_plant unplaced_record seam_fuel_cover
with wanted as (
    select plant, energy, min(record_id) as record_id from seam_fuel_history where quantity > 0 group by all
)

select
    record_id, json_array(plant, energy, year)::varchar as subject, 'utility_bills' as kind, plant, energy as item,
    make_date(year, 1, 1) as first_date, make_date(year, 12, 31) as last_date,
    case
        when (plant, energy, year) in (select (plant, energy, year(day)) from energy_days) then null
        -- Where deliveries set its baseline and no tank is declared, it earns no saving in any case.
        when (plant, energy, year) in (
            select (plant, energy, year) from seam_delivered_fuels where baseline_is_delivered and capacity_mj is null
        ) then null
        when (plant, energy, year) not in (
            select (plant, item, year(first_date)) from seam_meter_gaps where severity = 'block'
        ) then 'block'
    end as severity,
    concat(
        'Plant ', plant, ' burned ', words(energy), ' in its baseline years, but has no bill of it for ', year,
        '. Upload the bills. If it burns none now, waive this finding.'
    ) as message
from wanted
join (select distinct plant, year(month) as year from seam_batches) using (plant)
