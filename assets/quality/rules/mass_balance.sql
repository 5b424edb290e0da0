-- title: Materials sum to the tonnes produced
-- clause: VM0039 section 8.2; Alberta protocol section 2.6
-- examines: production
-- within: the file
-- waivable: yes
select
    record_id, true as by_file,
    -- A dose outside its band names the material, which says more.
    case when record_id not in (select record_id from doses where severity is not null) then balances.severity end
        as severity,
    concat(
        'This row produced ', shown(produced_t), ' t, but its materials come to ', shown(materials_t),
        ' t. Look for a blank material, a shifted decimal point or a wrong unit, and upload the file again.'
    ) as message
from balances
where is_weighed
