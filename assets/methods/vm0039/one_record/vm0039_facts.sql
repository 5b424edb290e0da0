-- One row for each job and fact that no second record bears out.
with lines as (
    from line_totals where method = 'vm0039' and credit_unit is not null
),

patching as (
    select
        job, 'project_type' as fact, concat('patching', ', ' || shown(haul_distance_mi) || ' mi away') as value, record_id,
        exact_sum(kg_co2e * (1 - lowest.value / own.value)) / 1000 as at_stake_t
    from lines
    join vm0039_jobs using (job)
    join parameters as own on own.name = 'benchmark.' || stratum and month between own.valid_from and own.valid_to
    join parameters as lowest on lowest.name = 'benchmark.3' and lowest.valid_from = own.valid_from
    where side = 'baseline' and stratum < 3
    group by job, haul_distance_mi, record_id
),

-- Against the same distance taken from a map, which is doubled and has an allowance.
distances as (
    select
        job, plant, if(starts_with(factors, key_of('legs_per_trip')), 'one_way', 'logged') as value,
        exact_sum(kg_co2e) / 1000 * (if(value = 'logged', value_of('legs_per_trip'), 1) * value_of('map_allowance') - 1)
            as at_stake_t
    from lines
    where source in ('to_plant', 'to_site') and basis = 'measured'
    group by job, plant, value
),

logged as (
    select
        job, 'distance_basis' as fact, words(distances.value) as value, exact_sum(at_stake_t) as at_stake_t,
        min((
            select min(record_id) from ticket_groups as ticket
            where distance_basis = distances.value and coalesce(ticket.job = distances.job, ticket.plant = distances.plant)
        )) as record_id
    from distances
    group by job, distances.value
),

sums as (
    select
        job, exact_sum(if(side = 'baseline', kg_co2e, 0)) / 1000 as baseline_t,
        exact_sum(if(source = 'to_site', kg_co2e, 0)) / 1000 as to_site_t,
        exact_sum(case when item = 'emulsion' and equation = 'Eq. 2' then kg_co2e end) / 1000 as emulsion_t
    from lines
    group by job
),

unweighed as (
    select
        job, 'tonnes_produced' as fact, shown(sum(credited_t - weighed_t)) || ' t with no weighed materials or tickets' as value,
        baseline_t * (1 - sum(weighed_t) / sum(credited_t)) as at_stake_t,
        (
            select arg_max(record_id, (produced_t, record_id)) from batches
            where batches.job = vm0039_tonnes.job and coalesce(all_aggregate_t, 0) = 0
        ) as record_id
    from vm0039_tonnes
    join sums using (job)
    group by vm0039_tonnes.job, baseline_t
    having sum(hauled_t) = 0 and sum(credited_t) > 0
),

-- Against the same tonnes hauled as far as the job's mix is.
yard as (
    select
        job, 'own_yard' as fact, concat(shown(exact_sum(mass_t)), ' t of ', words(material), ' with no haul') as value,
        exact_sum(mass_t) * to_site_t / tonnes as at_stake_t, min(uses.record_id) as record_id
    from material_uses as uses
    join plants using (plant)
    join (select job, tonnes from vm0039_credited_jobs where process = 'ccpr') using (job)
    join sums using (job)
    where list_contains(yard_materials, material) and is_vm0039_mix(mix) and in_period
    group by job, material, to_site_t, tonnes
),

facts as (
    from patching
    union all by name from logged
    union all by name from unweighed
    union all by name from yard
    union all by name
    select job, 'layer_values' as fact, 'theta ' || value as value, record_id, effect_t as at_stake_t from vm0039_deviations
    union all by name
    select
        job, 'emulsion_residue' as fact, shown(emulsion_residue_pct) || '%' as value, record_id,
        emulsion_t * (100 / emulsion_residue_pct - 1) as at_stake_t
    from vm0039_jobs join sums using (job)
    where emulsion_residue_pct > 0
    union all by name
    select credit_unit as job, 'days_without_logs' as fact, record_id, at_stake_t
    from rule_flags where rule = 'equipment_days' and severity = 'warn'
)

select job as credit_unit, * exclude (job) from facts where at_stake_t is not null
