-- title: Each binder grade's modifier is known
-- clause: Mix footprints
-- waivable: yes
select
    min(record_id) as record_id, folded as subject, 'production' as kind, plant, min(binder_grade) as item,
    case when bool_or(is_assumed) then 'warn' end as severity,
    'The binder grade "' || min(binder_grade) || '" does not say what modifies it, so its mixes'' footprints take it as '
    || 'neat. A polymer adds a fifth to the binder''s part. Credits are not affected.' as message
from mix_batches
join mix_grades using (binder_grade)
group by folded, plant
