-- title: Foamed mix is bound with bitumen
-- clause: VM0039 sections 2 and 7.4
-- examines: production
-- within: the file
-- waivable: yes
select
    record_id, true as by_file, case when coalesce(bitumen_t, 0) = 0 and emulsion_t > 0 then 'block' end as severity,
    'This row is fsb, but its only binder is emulsion, and emulsion mix earns less. '
    || 'Correct the mix, or move the binder to the bitumen column.' as message
from batches
anti join (from problems where field = 'bitumen') using (record_id)
where mix = 'fsb' and in_period
