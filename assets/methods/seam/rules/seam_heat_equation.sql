-- title: The heat equation is used where there are no three years of fuel records, or with a reason
-- clause: Alberta protocol, Protocol Flexibility, item 1
-- examines: utility_bills
-- waivable: yes
-- since: 2
with first_use as (
    select plant, min(year(date)) as first_year, min(record_id) as record_id from seam_batches group by plant
)

select
    first_use.record_id, plant as subject, plant,
    case when count(distinct year(day)) >= 3 and heat_equation_justification is null then 'block' end as severity,
    concat(
        'Plant ', plant, ' has fuel records for ', count(distinct year(day)), ' years up to its first SEAM mix, yet its ',
        'fuel is worked out by the heat equation. Use its bills, or say why they cannot serve.'
    ) as message
from first_use
join seam_plants using (plant)
left join (select distinct plant as at_plant, day from energy_days where energy != 'electricity')
    on at_plant = plant and year(day) <= first_year
where fuel_method = 'heat_equation'
group by first_use.record_id, plant, heat_equation_justification
