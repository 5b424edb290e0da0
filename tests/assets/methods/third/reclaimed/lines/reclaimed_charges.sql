-- One row for each side of each production record.
select
    'reclaimed' as method, plant as credit_unit, plant, job, month, unnest(['baseline', 'project']) as side,
    unnest(['baseline', 'materials']) as source, 'Eq. 1' as equation, mix as item, null::varchar as note, 'measured' as basis, 'co2e' as gas,
    unnest([produced_t, bitumen_t]) as quantity, 't' as unit, 1 as share,
    unnest([key_of('avoided'), key_of('binder')]) as factors, null::varchar as needs, record_id, row
from batches
where is_reclaimed_mix(mix)
