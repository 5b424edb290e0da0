-- title: No fuel of a baseline year is in two files under two names
-- clause: Alberta protocol Table 2.4, B11; section 2.6.1 c
-- examines: utility_bills
-- waivable: yes
-- follows: seam_baseline_overlap
-- A download seldom names a meter as the bills do, and a supplier's list adds invoice numbers.
with burned as (
    select supplies.*, source_of(record_id) as source_id, lower(invoice) as invoice
    from supplies
    semi join seam_fuel_history using (record_id)
    left join (select record_id, invoice from bills) using (record_id)
    where mj > 0
),

retold as (
    select
        one.record_id, min(other.record_id) as other_id,
        abs(exact_sum(other.mj) / one.mj - 1)
            -- Readings and bills differ by heat content and by the hour of reading.
            <= case when bool_and(other.is_reading) and one.days > 1 then setting('block_pct') / 100 else 0.001 end
            as is_equal
    from burned as one
    join burned as other using (plant, energy)
    where one.source_id != other.source_id and other.first_day >= one.first_day and other.last_day <= one.last_day
        and case
            when one.days = 1 then coalesce(one.invoice = other.invoice, true) and one.record_id > other.record_id
            else one.meter != other.meter and not other.is_delivery
                and (other.days < one.days or one.record_id > other.record_id)
        end
    group by one.record_id, one.mj, one.days, other.meter, case when one.days = 1 then other.record_id end
)

select
    burned.record_id, true as by_file,
    -- A few small amounts can be equal by chance. The credit moves by more than the baseline's fuel does.
    case when other_id is not null then severity_of(
        sum(case when other_id is not null then mj end) over same_plant, sum(mj) over same_plant / 4
    ) end as severity,
    concat(
        'The ', shown(quantity), ' ', unit, ' of ', label, ' for ', days_shown(first_day, last_day), ' are also in ',
        file, ', which would raise the baseline. Withdraw one of the two. If both were burned, waive this finding.'
    ) as message
from burned
left join (select record_id, min(other_id) as other_id from retold where is_equal group by all) using (record_id)
left join sources on sources.source_id = source_of(other_id)
window same_plant as (partition by plant)
