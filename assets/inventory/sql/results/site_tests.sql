-- One row for each of a site's own load-out and silo results, in lb a short ton, beside AP-42's at 325 F and -0.5%.
with published as (
    select
        split_part(rate, '.', 1) as operation, pollutant,
        exact_sum(
            1e6 * kg_per_unit * ratio('kg', 'lb') * ratio('short_ton', 't')
            * if(rate like '%.fume', reference_fume(), 1)
        ) / 1e6 as ap42
    from air_rates
    where split_part(rate, '.', 1) in ('load_out', 'silo_filling')
    group by all
)

select
    date, nullif(plant, '') as plant, operation, pollutant, run, temp_f, volatility_pct, binder_curve,
    measured, corrected, normalised, ap42
from site_tests
join published using (operation, pollutant)
order by date desc, plant, operation, pollutant, record_id
