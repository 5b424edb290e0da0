-- One row for each stack test of a greenhouse gas at a metered plant that samples its mixer alone.
select
    record_id, row, plant, year(date) as year, case mix when 'seam' then 'project' else 'baseline' end as side,
    case pollutant when 'toc' then 'ch4' else pollutant end as gas,
    coalesce(kg_per_hour, mg_per_nm3 * nm3_per_hour / 1e6) / tonnes_per_hour
        * case pollutant when 'toc' then value_of('methane_share.' || type) else 1 end as kg_per_t
from stack_tests
join seam_plants using (plant)
where fuel_method = 'metered' and stack = 'mixer' and pollutant in ('co2', 'ch4', 'toc') and kg_per_t is not null
    and (mix = 'seam' or (mix = 'hma' and list_contains(baseline_years, year(date))))
-- Total organics stand in for methane only where that test did not measure it.
qualify pollutant != 'toc' or not bool_or(pollutant = 'ch4') over (partition by plant, date, mix, run)
