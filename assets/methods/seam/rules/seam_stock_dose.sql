-- title: A dose worked out from a stock count is plausible
-- clause: Alberta protocol section 2.6.1 d
-- examines: stock_counts
-- waivable: yes
-- follows: production
select
    record_id, case when 100 * value < low then 'block' when 100 * value > high then 'warn' end as severity,
    concat(
        'By this count, the SEAM mix of its period had ', shown(100 * value), '% ', item, ', where ', shown(low),
        ' to ',
        shown(high), '% is usual. Check the count and its unit. If it is right, waive this finding.'
    ) as message
from seam_stock_doses
join screens on screens.name = 'recipe.seam.' || case item when 'bitumen' then 'binder' else item end
