-- title: Each meter's bills follow one another
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: utility_bills
-- waivable: yes
-- follows: utility_bills bill_dates unknown_plant unplaced_record electricity_cover electricity_meters seam_fuel_cover seam_fuel_meters
-- A gap that a credit depends on is blocked by that method's own rules.
with ordered as (
    select *, max(last_day) over earlier + 1 as gap_start
    from supplies
    where not is_delivery
    window earlier as (
        partition by plant, energy, meter order by first_day, last_day, record_id
        rows between unbounded preceding and 1 preceding
    )
)

select
    record_id, true as by_file, case when first_day > gap_start then 'warn' end as severity,
    'utility_bills' as kind, plant, energy as item, gap_start as first_date, first_day - 1 as last_date,
    concat(
        'No bill of ', label, ' covers ', days_shown(gap_start, first_day - 1),
        ', just before this one. Upload it, with a quantity of 0 if nothing was used.'
    ) as message
from ordered
where gap_start is not null
