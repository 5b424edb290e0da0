-- title: Credited mixes were made within the crediting period
-- clause: VM0039 section 8.3; Alberta protocol, Protocol Applicability, item 4
-- examines: production
-- waivable: yes
select
    record_id, (date < setting('crediting_start'))::varchar as subject,
    case when not in_period then 'warn' end as severity,
    concat(
        'This ', mix, ' mix was made ',
        case when date < setting('crediting_start') then concat('before crediting_start, ', setting('crediting_start'))
            else concat('after crediting_end, ', setting('crediting_end'))
        end,
        ', so it earns nothing. Correct the date if it is wrong.'
    ) as message
from batches
where is_credited_mix(mix) and date is not null
    and (year(setting('crediting_start')) > 1 or year(setting('crediting_end')) < 9999)
