-- title: SEAM mix has no more RAP than the baseline years had
-- clause: Alberta protocol section 1.1
-- examines: production
-- waivable: yes
select
    record_id, seam_unit(plant, month) as subject,
    -- The margin is for rounding in the records.
    case when list_sum([rap_t, ras_t]) > produced_t * (rap_share + 0.0005) then 'block' end as severity,
    concat(
        'This mix has ', shown(100 * list_sum([rap_t, ras_t]) / nullif(produced_t, 0)), '% RAP, where the baseline years had ',
        shown(100 * rap_share), '%. RAP also displaces bitumen, and that saving is not SEAM''s. ',
        'Waive this finding with the reason why the baseline recipe still applies.'
    ) as message
from seam_batches
join seam_recipes using (plant)
