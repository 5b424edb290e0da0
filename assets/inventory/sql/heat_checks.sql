-- One row for each run that gives flow and oxygen: its heat input by Eq. 1, beside the meter's for that day.
with runs as (
    select plant, date, year, mix, run, nm3_per_hour, o2_pct, tonnes_per_hour, min(record_id) as record_id
    from test_runs
    where nm3_per_hour + o2_pct + tonnes_per_hour is not null and not is_of_mixer and not is_impossible
    group by all
),

f_factors as (
    select plant, year, exact_sum(share * air_value('f_factor.' || phase)) as f_factor from fuel_shares group by all
)

select
    record_id, date, plant, mix, run, meter_tolerance_pct,
    coalesce(f_factor, air_value('f_factor.' || phase)) as dscf_per_mmbtu,
    nm3_per_hour * ratio('m3', 'scf') * air_value('f_factor.temperature') / air_value('normal.temperature')
        * (air_value('air.oxygen') - o2_pct) / air_value('air.oxygen') / dscf_per_mmbtu as mmbtu_per_hour,
    mmbtu_per_hour / tonnes_per_hour * ratio('short_ton', 't') as stack_mmbtu_per_short_ton,
    mmbtu_per_t * ratio('short_ton', 't') as meter_mmbtu_per_short_ton,
    100 * (stack_mmbtu_per_short_ton / meter_mmbtu_per_short_ton - 1) as difference_pct
from runs
join sites using (plant)
join (select distinct energy as usual_fuel, phase from fuels) using (usual_fuel)
left join f_factors using (plant, year)
left join (select plant, date, mmbtu_per_t from metered_days) using (plant, date)
