-- title: Each baseline year has conventional production and, where metered, its fuel
-- clause: Alberta protocol Table 2.4, B11
-- examines: seam_lines
-- waivable: no
-- follows: production utility_bills bill_dates unknown_plant unplaced_record
with years as (
    select plant, fuel_method, unnest(baseline_years) as year from seam_plants
    where plant in (select plant from seam_batches)
),

made as (
    select
        plant, year(date) as year, exact_sum(produced_t) as tonnes, min(record_id) as record_id,
        min(record_id) filter (where mix = 'seam') as seam_record
    from seam_history group by all
),

burned as (
    select plant, year(day) as year, exact_sum(quantity) as quantity, min(record_id) as record_id
    from seam_fuel_history group by all
)

select
    coalesce(seam_record, made.record_id, burned.record_id) as record_id, plant,
    json_array(plant, year)::varchar as subject,
    concat('Baseline year ', year, ' of plant ', plant) || case
        when seam_record is not null then ' has SEAM mix. Choose baseline_years from before its first use.'
        when fuel_method != 'metered' then null
        when coalesce(tonnes, 0) = 0 then ' has no hot mix production. Upload it, or change baseline_years.'
        when coalesce(quantity, 0) = 0 then ' has no fuel bills. Upload them, or change baseline_years.'
    end as message,
    case when message is not null then 'block' end as severity
from years
left join made using (plant, year)
left join burned using (plant, year)
