-- One row for each row of an original that moves the statement's credit: the tonnes that it bears, and its weight.
create table population as
with own_lines as (
    select source_of(record_id) as source_id, row, exact_sum(abs(kg_co2e)) as kg from entered group by all
),

-- A haul, bill or log that only costs credit may be small because it is understated, so it weighs as its like do.
costs as (
    select source_of(record_id) as source_id, row, source, item, min(plant) as plant, exact_sum(abs(kg_co2e)) as kg
    from entered
    anti join (from entered where side = 'baseline') as earning using (record_id)
    group by all
),

usual_costs as (
    select kind, plant, source, item, exact_sum(kg) / count(*) as usual_kg
    from costs
    join sources using (source_id)
    group by all
),

shortfalls as (
    select source_id, row, exact_sum(greatest(usual_kg - kg, 0)) / 1000 as short_t
    from costs
    join sources using (source_id)
    join usual_costs
        on (usual_costs.kind, usual_costs.plant, usual_costs.source, usual_costs.item)
        is not distinct from (sources.kind, costs.plant, costs.source, costs.item)
    group by all
),

-- A job's details decide its benchmark and whether it earns at all.
job_details as (
    select source_of(job_rows.record_id) as source_id, job_rows.row,
        abs(exact_sum(case side when 'baseline' then kg_co2e else -kg_co2e end)) as kg
    from entered
    join job_rows on job_rows.job = entered.credit_unit
    group by all
),

moved as (
    select source_id, row, exact_sum(kg) / 1000 as moved_t
    from (from own_lines union all by name select source_id, row, kg from indirect)
    group by all
),

-- One fact may bear on many units, but two facts may put the same tonnes at stake.
stakes as (
    select
        source_id, coalesce(file, 'pavetrace.toml') as file, row, name,
        exact_sum(at_stake_t) as at_stake_t, list(distinct fact) as facts
    from facts
    where credit_unit is null or credit_unit in (select credit_unit from entered)
    group by all
),

named as (
    select
        source_id, file as named_file, row, max(at_stake_t) as at_stake_t,
        array_to_string(list_sort(flatten(list(facts))), '; ') as fact
    from stakes
    group by all
)

-- An answer or a waiver that is on no record has no source, and so no sha256.
select
    source_id, if(source_id is null, 'decisions', kind) as kind, coalesce(file, named_file) as file,
    sha256, sheet, row, fact, coalesce(at_stake_t, 0) as at_stake_t,
    greatest(moved_t, job_details.kg / 1000, named.at_stake_t) as borne_t,
    greatest(borne_t, moved_t + short_t) as weight_t
from moved
full join job_details using (source_id, row)
full join named using (source_id, row)
left join shortfalls using (source_id, row)
left join sources using (source_id)
where weight_t > 0 and (fact is not null or (row is not null and sha256 is not null));
