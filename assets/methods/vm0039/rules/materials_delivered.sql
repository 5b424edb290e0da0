-- title: The materials used were delivered, or in stock
-- clause: VM0039 section 8.2
-- examines: manifests
-- waivable: yes
-- follows: manifests production stock_counts jobs job_details no_hauls conflict unknown_job unknown_plant unplaced_record
select
    record_id, json_array(place, material)::varchar as subject, job as credit_unit,
    case
        when material in ('bitumen', 'emulsion', 'cement') then severity_of(short_t, quarter_t)
        -- RAP and water often arrive on no ticket, and aggregate may be quarried at the plant.
        when material not in ('rap', 'water') or (all_delivered_t > 0 and place like 'plant %')
            then warning_of(short_t, quarter_t)
    end as severity,
    concat(
        'Of the ', shown(stock.used_t), ' t of ', words(material), ' that ', place, ' used in ',
        strftime(month, '%Y-%m'),
        ', ', shown(short_t), ' t came on no ticket and were in no stock count. ',
        'Upload the delivery tickets, or a stock count with the opening stock.'
    ) as message
from vm0039_shortfalls as stock
join vm0039_movements using (place, material, month)
where job is not null
