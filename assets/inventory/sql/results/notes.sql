-- One row for each thing that a plant's inventory assumes or leaves out.
with noted as (
    select plant, year, record_id, 'no_temperature' as topic from hot_rows where mix_temp_c is null
    union all
    select plant, year, record_id, 'no_volatility' from hot_rows where volatility_pct is null
    union all
    select plant, year, record_id, 'no_fuel' from dryer_rows where not is_billed
    union all
    select plant, year, record_id, 'fuel_assumed'
    from hot_rows join fuel_shares using (plant, year) join sites using (plant)
    where is_unbilled and not names_fuel
    union all
    select plant, year, record_id, 'part_billed'
    from dryer_rows join plant_years using (plant, year)
    anti join (select distinct plant, day as date from fuel_days) using (plant, date)
    where is_billed and delivered_share <= 0.5
    union all
    select plant, year, record_id, 'oil_pm' from dryer_rows
    where phase = 'oil' and not uses_table and not list_contains(tested, 'pm')
    union all
    select plant, year, record_id, 'oil_no_type' from dryer_rows where phase = 'oil' and type is null
    union all
    select plant, year, record_id, 'oil_no_production'
    from fuel_months anti join plant_years using (plant, year)
    where energy in (select energy from fuels where phase = 'oil')
    union all
    from table_gaps
    union all
    select coalesce(plant, ''), year(date), record_id, 'unusable'
    from batches
    where coalesce(is_hot(mix), true) and (date is null or mix is null or produced_t is null)
    union all
    select coalesce(plant, ''), year(start), record_id, 'unusable'
    from bills
    where energy is distinct from 'electricity'
        and (energy is null or quantity is null or unit is null or not coalesce(start <= last_day, false))
)

select
    nullif(plant, '') as plant, topic, count(distinct record_id) as records, min(year) as first_year, max(year) as last_year,
    case topic
        when 'no_temperature' then
            'No mix_temp: load-out and silo filling assume ' || shown(air_value('reference.temperature')) || ' F.'
        when 'no_volatility' then 'No volatility_pct: ' || shown(air_value('reference.volatility')) || '% is assumed.'
        when 'no_fuel' then 'No fuel is on record for the month: the dryer is estimated from tonnes and typical heat use.'
        when 'fuel_assumed' then 'Natural gas is assumed. Upload fuel bills, or set burner_fuels.'
        when 'part_billed' then 'The bills cover only part of the month, so the dryer''s emissions for it are too low.'
        when 'oil_pm' then 'PM from burning oil is not estimated: no factor is held. '
            || 'Upload a stack test, or set dryer_factors = "ap42".'
        when 'oil_no_type' then 'Only greenhouse gases are estimated for oil: AP-42 needs a plant of type drum or batch.'
        when 'oil_no_production' then 'Only greenhouse gases are estimated for oil: AP-42 needs the year''s production.'
        when 'no_type' then 'AP-42''s table is not used: it needs a plant of type drum or batch.'
        when 'gas_no_production' then 'Only greenhouse gases are estimated for gas: AP-42 needs the year''s production.'
        when 'control_assumed' then 'A baghouse is assumed. Set control to confirm or change it.'
        when 'control_stand_in' then 'AP-42 gives most hazardous pollutants only behind a baghouse. Those factors stand in, '
            || 'and may be too low, the metals most of all. Behind a scrubber it gives no PM10 or PM2.5.'
        when 'fuel_stand_in' then 'AP-42 has no dryer on propane or gasoline. Natural gas and No. 2 oil stand in for them.'
        when 'two_fuels' then 'Production is split between the year''s fuels by their heat. '
            || 'If one feeds only a loader or a heater, set burner_fuels or heater_fuels.'
        when 'no_heater' then 'No fuel is marked as the asphalt heater''s. Set heater_fuels, or put "heater" in its meter''s name.'
        when 'heater_fuel' then 'Only greenhouse gases are estimated for a heater that burns no distillate oil: no factor is held.'
        when 'pm_part_tested' then 'The PM fractions that were not tested are AP-42''s, and need not fit the one that was.'
        when 'unusable' then 'Left out: a date, a quantity, a mix or a fuel cannot be used. See the run''s findings.'
    end as message
from noted
group by plant, topic
order by plant, topic
