-- One row for each of a site's own results: less background (Eq. 2), then at 325 F and -0.5% (Eq. 3 to 9).
with corrected as (
    select
        record_id, date, sites.plant, operation, pollutant, run, volatility_pct, usable_temp_f(mix_temp_c) as temp_f,
        coalesce(curve, if(type = 'batch', 'plant_d', 'plant_c')) as binder_curve,
        lb_per_short_ton as measured, coalesce(capture_pct, 100) / 100 as captured,
        background is not null and concentration is null as lacks_concentration,
        case when not lacks_concentration then
            measured / captured * greatest(1 - coalesce(background / (concentration / captured), 0), 0)
        end as corrected,
        case when volatility_pct < -1e-6 then
            air_value('reference.volatility') / volatility_pct
            * exp(air_value('loss.slope.' || binder_curve) * (air_value('reference.temperature') - temp_f))
        end as adjustment
    from load_out_tests
    join sites on sites.plant = coalesce(load_out_tests.plant, '')
    where date is not null and operation is not null and pollutant is not null and measured is not null
),

-- Stone dust does not depend on the binder, so only the organic part of PM is adjusted.
parted as (
    select
        *, max(corrected) filter (where pollutant = 'organic_pm') over (partition by date, plant, operation, run) as organic
    from corrected
)

select
    * exclude (captured, organic),
    case pollutant
        when 'pm' then corrected - if(organic > corrected, corrected, organic) * (1 - adjustment)
        else corrected * adjustment
    end as normalised
from parted
