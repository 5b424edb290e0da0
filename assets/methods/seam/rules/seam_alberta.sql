-- title: SEAM mix is made in Alberta
-- clause: Alberta protocol, Protocol Applicability
-- examines: production
-- waivable: no
-- since: 2
with places as (
    select plant, province, coalesce(country, case when egrid_subregion is not null then 'US' end) as country from plants
)

select
    min(record_id) as record_id, plant as subject, plant,
    case
        when country not in ('CA', 'CAN', 'CANADA') or upper(trim(province, '. ')) not in ('AB', 'ALTA', 'ALBERTA')
            then 'block'
        when coalesce(province, country) is null then 'warn'
    end as severity,
    'The protocol credits mix that is made in Alberta, and ' || case severity
        when 'warn' then concat('nothing shows where plant ', plant, ' is. Give its country and province.')
        else concat('plant ', plant, ' is in ', concat_ws(', ', province, country), '. Correct its place if that is wrong.')
    end as message
from seam_batches
join places using (plant)
group by plant, country, province
