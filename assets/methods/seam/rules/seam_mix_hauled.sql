-- title: SEAM mix that has tickets is borne out by them
-- clause: Alberta protocol section 2.6.1 c
-- examines: manifests
-- waivable: yes
-- since: 2
-- follows: manifests production conflict unknown_plant unplaced_record
select
    record_id, credit_unit as subject, credit_unit, severity_of(due_t - hauled_t, due_t) as severity,
    concat(
        'In ', strftime(month, '%Y-%m'), ' plant ', plant, ' made ', shown(due_t), ' t of SEAM mix, but its tickets show ',
        shown(hauled_t), ' t. Upload the missing tickets, or correct the tonnes.'
    ) as message
from seam_tonnes
-- A thinner pavement's hauls have a rule of their own.
join (select plant, month, min(record_id) as record_id from seam_batches group by all having not bool_or(is_thinner))
    using (plant, month)
where hauled_t > 0
