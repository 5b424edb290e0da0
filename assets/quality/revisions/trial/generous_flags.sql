-- One row for each revised record that touches a unit that gained. The trial has every revision flagged.
with touching as (
    select scoped_flags.id, scoped_flags.record_id, scoped_flags.subject, scoped_flags.message as upload_file, gains.*
    from scoped_flags
    left join touches using (scope_id)
    join gains on (gains.method, gains.credit_unit) = (touches.method, touches.credit_unit)
        or gains.credit_unit not in (select credit_unit from credit_units where reduction_t > 0)
    where rule = 'generous_revision'
),

by_upload as (
    select subject, exact_sum(gain_t) as gain_t
    from (select distinct subject, method, credit_unit, gain_t from touching)
    group by subject
)

select distinct
    'generous_revision' as rule, true as waivable, subject, severity, record_id, method,
    case when credit_unit in (select credit_unit from credit_units where reduction_t > 0) then credit_unit end
        as credit_unit,
    'Rows that ' || upload_file || ' corrects, removes or voids raise the credit by ' || shown(by_upload.gain_t)
    || ' t CO2e. If the change is right, waive this finding with the reason; if not, withdraw the upload.' as message
from touching
join by_upload using (subject)
