-- title: Measurements are used before contingencies
-- clause: Alberta protocol Table 2.5
-- examines: seam_lines
-- waivable: yes
-- follows: stack_tests seam_stack_rate
select
    min(record_id) as record_id, plant, json_array(plant, year(month), item)::varchar as subject,
    case when bool_or(basis = 'contingency') then 'warn' end as severity,
    concat(
        'For ', year(month), ', the lines for ', replace(item, '_', ' '), ' at plant ', plant,
        ' rest on a contingency of Table 2.5. Upload meter readings, stock counts or stack tests to replace it.'
    ) as message
from seam_charges
where item != 'stack' or basis = 'default'
group by plant, year(month), item
union all
select
    null, plant, json_array(plant, year, 'stack')::varchar, case when bool_or(is_contingency) then 'warn' end,
    concat(
        'Plant ', plant, ' lacks stack tests of CO2 and methane for ', year, ' or for its baseline years, so ',
        case when bool_and(is_complete) then 'the rate is interpolated' else 'its stack earns no credit' end,
        '. Upload the tests.'
    )
from seam_stack_rates
group by plant, year
