-- title: A density or layer coefficient that is kinder than the method's has a source
-- clause: VM0039 Eq. 14 and footnote 6
-- examines: jobs
-- waivable: yes
-- since: 2
-- follows: jobs
select
    record_id, job as subject, job as credit_unit, case when raises_credit and source is null then 'block' end as severity,
    concat(
        'The density and layer coefficient of job ', job, ' give a theta of ', value, ', which adds ', shown(effect_t),
        ' t CO2e. Name the specification that gives them, or leave both blank.'
    ) as message
from vm0039_deviations
