-- title: Each year's fuel suits its tonnes, and the baseline years'
-- clause: Alberta protocol section 2.6.1 d
-- examines: utility_bills
-- waivable: yes
-- follows: utility_bills production stock_counts stock_balance bill_dates unknown_plant unplaced_record seam_plant seam_fuel_cover seam_fuel_meters seam_baseline_overlap seam_baseline_years
with baseline as (
    select plant, list(mj_per_t) as rates, sum(mj) as all_mj, sum(tonnes) as all_t from seam_fuel_years where is_baseline group by plant
),

compared as (
    select
        *, usual_of(case when is_baseline then mj_per_t end, rates) as usual_mj_per_t,
        mj_per_t / nullif(usual_mj_per_t, 0) as times,
        case when is_baseline and setting('edition') > 1 then (all_mj - mj) / nullif(all_t - tonnes, 0) end as others_mj_per_t,
        -- Such a year is charged at the baseline rate at least, however little was delivered.
        (plant, year) in (
            select (plant, year) from seam_delivered_fuels
            group by plant, year
            having bool_and(capacity_mj is null)
                and sum(project_mj) > 0 and (plant, year) not in (select (plant, year(day)) from billed_days where pool = 'fuel')
        ) as is_topped_up
    from seam_fuel_years
    left join baseline using (plant)
    where plant in (select plant from seam_batches)
),

-- A slip in one bill or one row is reported there.
unexplained as (
    from compared
    where not exists (
        from rule_flags
        left join supplies using (record_id)
        left join batches using (record_id)
        where severity = 'block' and rule in ('usual_bill', 'mass_balance', 'recipe')
            and coalesce(supplies.plant, batches.plant) = compared.plant
                and year(coalesce(first_day, date)) = compared.year
    )
)

select
    record_id, json_array(plant, year)::varchar as subject,
    'utility_bills' as kind, plant, make_date(year, 1, 1) as first_date, make_date(year, 12, 31) as last_date,
    case
        when is_baseline then case
            when mj_per_t > high('fuel_per_t') or times > high('baseline_fuel') then 'block'
            when mj_per_t < low('fuel_per_t') then 'warn'
            when mj_per_t > others_mj_per_t * high('baseline_year') then 'block'
        end
        when is_topped_up and times < 1 then null
        when mj_per_t < low('fuel_per_t') or times < low('project_fuel') then 'block'
        when times > high('project_fuel') then 'warn'
    end as severity,
    concat(
        'In ', year, ' plant ', plant, ' burned ', shown(round(mj_per_t)), ' MJ for each tonne of hot mix. ',
        case
            when mj_per_t > others_mj_per_t * high('baseline_year') and times <= high('baseline_fuel')
                and mj_per_t between low('fuel_per_t') and high('fuel_per_t')
                then concat('Its other baseline years burned ', shown(round(others_mj_per_t)), '. ')
            when times between low('project_fuel') and high('baseline_fuel') or times is null
                then concat('Most plants burn ', shown(low('fuel_per_t')), ' to ', shown(high('fuel_per_t')), '. ')
            else concat('Its baseline years usually burned ', shown(round(usual_mj_per_t)), '. ')
        end,
        'Look for missing ', case when is_baseline and mj_per_t > low('fuel_per_t') or times > 1
            then 'production' else 'bills' end,
        ', a wrong unit or a shifted decimal point. If the figures are right, waive this finding.'
    ) as message
from unexplained
