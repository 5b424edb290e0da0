-- One row for each process and year of a plant on AP-42's whole table: short tons of mix, or a heater's gallons.
with amounts_put as (
    select plant, month, source, scc, produced_t * share * ratio('t', 'short_ton') as amount
    from dryer_rows join processes using (plant, energy)
    where source = 'dryer'
    union all
    select plant, month, source, scc, produced_t * if(source = 'silo_filling', silo_share, 1) * ratio('t', 'short_ton')
    from hot_rows join sites using (plant) join processes using (plant)
    where energy is null
    union all
    select plant, month, source, scc, mmbtu / mmbtu_per_litre * ratio('L', 'gal')
    from billed_months
    join processes using (plant, energy)
    join (select energy, mmbtu as mmbtu_per_litre from fuels where unit = 'L') using (energy)
    where is_heater and source = 'heater'
)

select
    plant, year(month) as year, source, scc, exact_sum(amount) as throughput,
    if(source = 'heater', 'gal', 'short_ton') as unit
from amounts_put
group by all
