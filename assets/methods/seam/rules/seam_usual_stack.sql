-- title: Each stack test is like the plant's baseline tests
-- clause: Alberta protocol section 2.6.1 d
-- examines: stack_tests
-- waivable: yes
with baseline as (
    select plant, gas, list(kg_per_t) as rates from seam_stack_tests where side = 'baseline' group by all
),

compared as (
    select
        *, usual_of(case side when 'baseline' then kg_per_t end, rates) as usual_kg_per_t,
        kg_per_t / nullif(usual_kg_per_t, 0) as times
    from seam_stack_tests
    join baseline using (plant, gas)
)

select
    record_id, true as by_file,
    case
        when times between low('usual_stack') and high('usual_stack') then null
        when (side = 'baseline') = (times > 1) then 'block'
        else 'warn'
    end as severity,
    concat(
        'This test gives ', shown(1000 * kg_per_t), ' g of ', upper(gas),
        ' for each tonne, where the baseline tests give ',
        shown(1000 * usual_kg_per_t), '. Check the rate and tonnes_per_hour against the test report. ',
        'If they are right, waive this finding.'
    ) as message
from compared
anti join (from problems where field = 'tonnes_per_hour') using (record_id)
where times is not null
