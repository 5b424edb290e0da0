-- title: The pavement that a thinner one replaces is plausibly heavier
-- clause: Alberta protocol section 2.6.1 d
-- examines: jobs
-- waivable: yes
-- follows: jobs
select
    record_id, job as subject,
    case
        when mass_t > high('thinner_mass') * tonnes then 'block'
        when mass_t < low('thinner_mass') * tonnes then 'warn'
    end as severity,
    concat(
        'By its length, this row''s ', shown(tonnes), ' t replace ', shown(mass_t), ' t of conventional mix. ',
        'Check the length, its unit and the job''s baseline_t_per_km; if they are right, waive this finding.'
    ) as message
from seam_baseline_mix
where unit = 'km'
