-- One row for each plant's month and fact that no second record bears out.
with lines as (
    select *, item in (select energy from heat_contents) and equation not like 'Table C1%' as is_fuel
    from line_totals
    where method = 'seam'
),

months as (
    select
        credit_unit, plant, month,
        exact_sum(if(side = 'baseline', kg_co2e, 0)) / 1000 as baseline_t,
        exact_sum(if(side = 'baseline' and is_fuel, kg_co2e, 0)) / 1000 as baseline_fuel_t,
        exact_sum(if(side = 'project' and is_fuel, kg_co2e, 0)) / 1000 as project_fuel_t,
        exact_sum(if(side = 'baseline' and item = 'bitumen', kg_co2e, 0)) / 1000 as baseline_bitumen_t,
        exact_sum(if(item = 'bitumen', reduction_kg, 0)) / 1000 as bitumen_saved_t,
        exact_sum(if(item = 'stack', reduction_kg, 0)) / 1000 as stack_saved_t
    from lines
    group by all
),

made as (
    select
        plant, month, exact_sum(produced_t) as hot_t, min(record_id) filter (where mix = 'seam') as record_id,
        exact_sum(case when is_unweighed then produced_t end) as unweighed_hot_t,
        arg_max(record_id, (produced_t, record_id)) filter (where is_unweighed) as unweighed_id
    from (select *, mix != 'seam' and coalesce(all_aggregate_t, 0) = 0 as is_unweighed from batches)
    where is_hot(mix)
    group by all
),

units as (
    from months join made using (plant, month) join seam_plants using (plant)
),

-- Rows lost from a baseline year raise its rate, and nothing shows them. The lowest year is the least generous.
fuel_years as (
    select
        plant, 1 - min(mj_per_t) * sum(tonnes) / sum(mj) as above_lowest, arg_max(record_id, mj_per_t) as bill_id,
        concat(shown(round(min(mj_per_t))), ' to ', shown(round(max(mj_per_t))), ' MJ/t by year') as rates
    from seam_fuel_years
    where is_baseline and mj > 0
    group by plant
),

recipe_years as (
    select
        plant, 1 - min(bitumen_t / tonnes) * sum(tonnes) / sum(bitumen_t) as above_lowest,
        arg_max(record_id, bitumen_t / tonnes) as row_id,
        concat(shown(100 * min(bitumen_t / tonnes)), ' to ', shown(100 * max(bitumen_t / tonnes)), '% by year') as shares
    from (
        select plant, year(date), exact_sum(bitumen_t) as bitumen_t, exact_sum(produced_t) as tonnes, min(record_id) as record_id
        from seam_history group by all
    )
    where bitumen_t > 0 and tonnes > 0
    group by plant
),

tanks as (
    select plant, year(start) as first_year, year("end") as last_year, record_id, item
    from stock_uses where is_fuel and not is_purchases and used is not null
)

select
    credit_unit, 'tonnes_produced' as fact, record_id,
    shown(credited_t - greatest(weighed_t, due_t)) || ' t with no weighed aggregate or tickets' as value,
    baseline_t * (1 - greatest(weighed_t, due_t) / credited_t) as at_stake_t, false as needs_document
from units join seam_tonnes using (credit_unit)
union all
select
    credit_unit, 'hot_mix_tonnes', unweighed_id, shown(unweighed_hot_t) || ' t with no weighed materials share the fuel',
    project_fuel_t * unweighed_hot_t / (hot_t - unweighed_hot_t), false
from units where fuel_method = 'metered' and unweighed_hot_t < hot_t
union all
select credit_unit, 'bitumen_used', record_id, 'no deliveries bear it out', bitumen_saved_t, false
from units
where not exists (
    from stock_moves where place = 'plant ' || plant and material = 'bitumen' and delivered_t > 0 and year(date) = year(month)
)
union all
select credit_unit, 'baseline_fuel', bill_id, rates, baseline_fuel_t * above_lowest, false from units join fuel_years using (plant)
union all
select credit_unit, 'baseline_bitumen', row_id, shares, baseline_bitumen_t * above_lowest, false
from units join recipe_years using (plant)
union all
select credit_unit, 'fuel_saved', record_id, 'by the heat equation', baseline_fuel_t - project_fuel_t, false
from units where fuel_method = 'heat_equation'
union all
select
    credit_unit, 'fuel_saved', min(bill.record_id), 'by bills that no meter readings bear out',
    baseline_fuel_t - project_fuel_t, false
from units
join supplies as bill on bill.plant = units.plant and first_day <= last_day(month) and last_day >= month
where fuel_method = 'metered' and pool = 'fuel' and not is_delivery and meter != 'stock count'
    and (bill.plant, energy, year(month)) not in (select (plant, energy, year) from read_spans)
group by credit_unit, baseline_fuel_t, project_fuel_t
union all
select credit_unit, 'fuel_saved', record_id, 'by deliveries and a declared tank', baseline_fuel_t - project_fuel_t, false
from units
where (plant, year(month)) in (select (plant, year) from seam_delivered_fuels where capacity_mj is not null)
union all
select
    credit_unit, 'stock_count', max(tanks.record_id), words(item), baseline_fuel_t - project_fuel_t, true
from units join tanks on tanks.plant = units.plant and year(month) between first_year and last_year
where fuel_method = 'metered'
group by credit_unit, item, baseline_fuel_t, project_fuel_t
union all
select credit_unit, 'stack_tests', record_id, 'the mixer''s stack', stack_saved_t, false
from units where fuel_method = 'metered'
union all
select
    credit_unit, 'thinner_pavement', min(thinner.record_id), shown(max(baseline_t_per_km)) || ' t/km in the baseline',
    (baseline_t - baseline_fuel_t) * (1 - sum(tonnes) / sum(mass_t)), false
from units
join seam_baseline_mix using (plant, month)
left join seam_thinner_jobs as thinner using (job)
group by credit_unit, baseline_t, baseline_fuel_t
having count(thinner.job) > 0
