-- title: Fuel records cover each day of production, and the year so far
-- clause: Alberta protocol Table 2.4, P15; section 2.6.1 c
-- examines: utility_bills
-- waivable: no
-- follows: utility_bills stock_counts stock_balance bill_dates future_date unknown_plant unplaced_record
with days as (
    select *, not (is_billed or is_delivered) as is_missing from seam_cover
),

flagged as (
    select
        coalesce(record_id, min(record_id) over gap, min(record_id) over (partition by plant, year(day))) as record_id,
        gap_id as subject, case when is_missing then 'block' end as severity,
        'utility_bills' as kind, plant, day as first_date, day as last_date,
        concat(
            'No fuel bill, delivery or tank count of plant ', plant, ' covers ',
            days_shown(min(day) over gap, max(day) over gap),
            '. Upload it. Idle days count too, as they do in the baseline: give a quantity of 0 if nothing was burned.'
        ) as message
    from days
    window gap as (partition by gap_id, is_missing)
)

select *, 1 as examined from flagged
union all by name
select flagged.*, credit_unit, 0 as examined
from flagged
join seam_billed_years as unit on unit.plant = flagged.plant and year = year(first_date) and first_date < last_billed
where severity is not null
