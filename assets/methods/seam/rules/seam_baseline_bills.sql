-- title: The fuel of each baseline bill has production to go with it
-- clause: Alberta protocol Table 2.4, B11; section 2.6.1 c
-- examines: utility_bills
-- waivable: yes
-- follows: production utility_bills usual_bill mass_balance seam_fuel_use seam_baseline_years
with baseline as (
    select plant, exact_sum(mj) as all_mj, all_mj / exact_sum(tonnes) as usual_mj_per_t
    from seam_fuel_years
    where is_baseline
    group by plant
)

select
    bill.record_id, true as by_file,
    case when bill.mj > bill.tonnes * usual_mj_per_t * high('baseline_fuel')
        -- Fuel is most of what SEAM saves, so the credit moves by more than the baseline's fuel does.
        then warning_of(bill.mj - bill.tonnes * usual_mj_per_t, all_mj / 4)
    end as severity,
    concat(
        'This baseline bill has ', shown(quantity), ' ', unit, ' for ', shown(bill.tonnes), ' t of mix, far more than ',
        'the plant''s usual rate. Production missing from ', days_shown(first_day, last_day),
        ' would raise the baseline. Upload it. If the fuel was for standby, waive this finding.'
    ) as message
from bill_tonnes as bill
join baseline using (plant)
join seam_fuel_years as yearly on yearly.plant = bill.plant and year = year(first_day) and is_baseline
-- Totals for a year or a quarter cannot be matched to bills.
where pool = 'fuel' and yearly.days > 4
