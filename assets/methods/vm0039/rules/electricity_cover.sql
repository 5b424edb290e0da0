-- title: A bill covers each day on which a central plant made credited mix
-- clause: VM0039 section 8.2.1
-- examines: utility_bills
-- waivable: no
-- follows: utility_bills bill_dates future_date unknown_plant unplaced_record
select
    record_id, gap_id as subject, case when not is_billed then 'block' end as severity,
    'utility_bills' as kind, plant, 'electricity' as item, day as first_date, day as last_date,
    billed_until + 1 as awaited_from,
    concat(
        'No electricity bill of plant ', plant, ' covers its production of ',
        days_shown(min(day) over gap, max(day) over gap), '. ',
        if(bool_or(is_proposed) over gap, 'Confirm the PDF or photo of it. ', 'Upload the bill when it comes. '),
        if(len(hot_mix_meters) > 0, 'The bills of its hot_mix_meters do not count. ', ''),
        'For a plant with no grid supply, upload a bill of 0 kWh.'
    ) as message
from (
    select *, exists (
        from proposals
        where energy = 'electricity' and coalesce(plant = cover.plant, true) and cover.day between first_date and last_date
    ) as is_proposed
    from vm0039_cover as cover
)
join plants using (plant)
window gap as (partition by gap_id, is_billed)
