-- title: Density and layer coefficient are given together, and within the range that the method cites
-- clause: VM0039 Eq. 14 and footnote 6; section 8.2
-- examines: jobs
-- waivable: yes
-- Footnote 6 recommends 0.25 to 0.35 for cold mixes. Beyond its 0.40 for hot mix, the column check blocks.
select
    record_id, job as subject,
    case
        when layer_coefficient > 0.35 then 'Job ' || job || ' has a layer coefficient of ' || layer_coefficient
            || ', above the 0.25 to 0.35 that VM0039 cites for cold mixes. Keep the specification that gives it.'
        when density_pcf is null or layer_coefficient is null then
            'Job ' || job || ' gives only one of density_pcf and layer_coefficient, so the other takes its default. '
            || 'Fill it in if the specification has it.'
    end as message,
    case when message is not null then 'warn' end as severity
from vm0039_jobs
anti join (from problems where field in ('density_pcf', 'layer_coefficient')) using (record_id)
where coalesce(density_pcf, layer_coefficient) is not null and not is_outside_period
