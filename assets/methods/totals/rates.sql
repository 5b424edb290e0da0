-- One row for each rate: what one unit of a line's quantity emits.
with terms as (
    select
        rate_factors.*, factors.name like 'gwp.%' as is_warming_potential,
        case
            when factors.value is null then error('A line names the unknown factor ' || key)
            when power = 1 then factors.value
            else 1 / factors.value
        end as term
    from rate_factors
    left join factors using (key)
)

select
    factors, gas,
    list_product(list(term order by position) filter (where not is_warming_potential)) as kg_gas_per_unit,
    list_product(list(term order by position)) as kg_co2e_per_unit
from terms
group by factors, gas
