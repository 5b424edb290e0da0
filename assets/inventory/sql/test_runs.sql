-- One row for each pollutant of each stack test run.
select
    record_id, row, date, year(date) as year, sites.plant, mix, pollutant, run, o2_pct, nm3_per_hour, tonnes_per_hour,
    coalesce(kg_per_hour, mg_per_nm3 * nm3_per_hour / 1e6) as kg_h,
    coalesce(mg_per_nm3, kg_per_hour * 1e6 / nullif(nm3_per_hour, 0)) as mg_nm3,
    -- No stack emits more than the mix weighs.
    coalesce(kg_h / tonnes_per_hour > ratio('t', 'kg') or mg_nm3 > 1e7 or nm3_per_hour > 1e9, false) as is_impossible,
    case when not is_impossible then kg_h / tonnes_per_hour end as kg_per_t,
    if(uses_table and pm_tests = 'filterable' and pollutant like 'pm%', pollutant || '_filterable', pollutant) as stands_for,
    samples_mixer and pollutant in ('co2', 'ch4', 'n2o', 'toc') as is_of_mixer,
    kg_per_t is not null and not is_of_mixer and is_hot(mix) and pollutant not in ('co2', 'ch4', 'n2o') as is_used
from stack_tests
join sites on sites.plant = coalesce(stack_tests.plant, '')
where date is not null and mix is not null and pollutant is not null
