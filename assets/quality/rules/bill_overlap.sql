-- title: No meter is billed twice for a day
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: utility_bills
-- waivable: yes
-- follows: seam_baseline_overlap
with ordered as (
    select *, max(last_day) over earlier as billed_until
    from supplies
    where days > 1
    window earlier as (
        partition by plant, energy, meter order by first_day, last_day, quantity, record_id
        rows between unbounded preceding and 1 preceding
    )
)

select
    record_id, true as by_file, case when first_day <= billed_until then 'warn' end as severity, 1 as examined,
    concat(
        'Another bill of ', label, ' also covers ', days_shown(first_day, least(last_day, billed_until)),
        '. Both are charged. Correct the dates, or withdraw the one that was replaced.'
    ) as message
from ordered
union all by name
select
    bill.record_id, true as by_file, 'warn' as severity, 0 as examined,
    concat(
        'Daily readings of ', bill.label, ' also cover ', days_shown(min(reading.first_day), max(reading.first_day)),
        '. Both are charged. Withdraw the readings or the bill.'
    ) as message
from ordered as bill
join supplies as reading using (plant, energy, meter)
where reading.is_reading and reading.first_day between bill.first_day and bill.last_day
group by bill.record_id, bill.label
