-- title: Scales and meters were in calibration on each day of production
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 e
-- examines: calibrations
-- waivable: yes
with days as (
    select
        plant, lower(instrument) as folded, min(instrument) as instrument, made.date as day,
        bool_or(made.date between certificate.date and valid_until) as is_valid,
        max(valid_until) filter (where valid_until < made.date) as expired,
        arg_min(certificate.record_id, (certificate.date, certificate.record_id)) as record_id
    from calibrations as certificate
    join plant_days as made using (plant)
    where (has_credited_cold or has_credited_hot) and instrument is not null and valid_until >= certificate.date
    group by plant, folded, made.date
)

select
    record_id, json_array(plant, folded, expired)::varchar as subject,
    case when not is_valid then 'warn' end as severity,
    concat(
        'Plant ', plant, ' made credited mix while "', instrument, '" had no calibration on record: ',
        coalesce('its certificate ran out on ' || expired, 'its first certificate is later'),
        '. Upload the certificate.'
    ) as message
from days
