-- title: SEAM mix is made in Alberta
-- clause: Alberta protocol, Protocol Applicability
-- examines: production
-- waivable: no
-- since: 2
select
    min(record_id) as record_id, plant as subject, plant,
    case
        when country not in ('CA', 'CAN', 'CANADA') or upper(trim(province, '. ')) not in ('AB', 'ALTA', 'ALBERTA')
            then 'block'
    end as severity,
    concat(
        'The protocol credits mix that is made in Alberta, and plant ', plant, ' is in ', concat_ws(', ', province, country),
        '. Correct its place if that is wrong.'
    ) as message
from seam_batches
join plants using (plant)
group by plant, country, province
