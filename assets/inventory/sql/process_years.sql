-- One row for each plant on AP-42's whole table, year, process and pollutant: the annual air report.
-- form: file
-- `table_factor` is the published figure, where that alone gives the total. A row with `part_of` is in that one too.
with emitted as (
    select plant, year, source, category_code as scc, pollutant, method, rating, key, kg, null as part_of
    from air_totals
    where source != 'evaporation' and category_code is not null
    union all
    select plant, year, source, scc, compound, 'ap42', rating, key, kg, if(is_in_total, 'hap', null) from hazard_months
),

summed as (
    select
        plant, year, emitted.source, scc, pollutant, part_of, sum(kg::decimal(38, 18))::double as kg,
        list(distinct method order by method) as methods, max(rating) as rating,
        case when count(distinct key) = 1 and bool_and(unit in ('lb/short_ton', 'lb/gal')) then max(value) end as published,
        string_agg(distinct citation, '; ' order by citation) as citation
    from emitted
    join air_factors using (key)
    group by plant, year, emitted.source, scc, pollutant, part_of
)

select
    plant, year, source, scc, pollutant, pollutant_code, pollutant_name, pollutant_class, is_retired, part_of, kg,
    throughput, unit, kg * ratio('kg', 'lb') / nullif(throughput, 0) as lb_per_unit,
    case when abs(lb_per_unit - published) <= published * 1e-4 then published end as table_factor,
    methods, rating, citation
from summed
left join throughputs using (plant, year, source, scc)
left join pollutant_codes using (pollutant)
