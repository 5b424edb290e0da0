-- One row for each record that moves the credit with no line of its own. The records of one pool share its kg.
with through_factors as (
    select key as pool, exact_sum(abs(kg_co2e)) as kg
    from entered
    join rate_factors using (factors, gas)
    group by key
),

takers as (
    select record_id, plant, month, source, item, gas, job, avg(share) as share, exact_sum(abs(kg_co2e)) as kg
    from entered
    where share < 1 and side = 'project'
    group by all
),

shared_records as (
    select plant, month, exact_sum(kg) * greatest(1 - exact_sum(share), 0) / exact_sum(share) as spared_kg
    from takers
    where share > 1e-6
    group by record_id, plant, month, source, item, gas
),

-- Mix that earns nothing bears a share of its plant's fuel and deliveries, which the credit would otherwise bear.
spared as (
    select plant, month, exact_sum(spared_kg) as kg from shared_records group by all
),

uncredited_mix as (
    select distinct record_id, row, plant, month
    from (from charges anti join entered using (record_id))
    where source_of(record_id) in (select source_id from sources where kind = 'production')
)

select pool, kg, source_of(record_id) as source_id, row, 'factor' as via
from through_factors
join factor_inputs on key = pool
union all
select concat(plant, ' ', month), kg, source_of(record_id), row, 'share'
from spared
join uncredited_mix using (plant, month)
where kg >= 1
order by all
