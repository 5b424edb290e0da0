-- title: Recipes are within plausible ranges
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 d
-- examines: production
-- within: the file
-- waivable: yes
select
    record_id, true as by_file, severity,
    concat(
        'The ', material, ' on this row is ', shown(pct), '% of the mix, where ', shown(low), ' to ', shown(high),
        '% is usual. Check it and the tonnes produced for a shifted decimal point or a wrong unit. ',
        'If the mix design says so, waive this finding.'
    ) as message
from doses
where pct > 0
