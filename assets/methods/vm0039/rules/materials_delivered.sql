-- title: The materials used were delivered, or in stock
-- clause: VM0039 section 8.2
-- examines: manifests
-- waivable: yes
-- follows: manifests production stock_counts jobs job_details no_hauls conflict unknown_job unknown_plant unplaced_record
-- Tickets and recipes may have different words for the same stone, so it must also be short as a whole.
with short_of_stone as (
    select place, material = 'rap' as is_rap
    from vm0039_shortfalls
    where is_aggregate(material)
    group by all
    having is_rap or sum(used_t) * (1 - setting('warn_pct') / 100) > coalesce((
        select sum(delivered_t) from vm0039_movements as load
        where load.place = vm0039_shortfalls.place and is_aggregate(load.material) and load.material != 'rap'
    ), 0)
)

select
    record_id, json_array(place, material)::varchar as subject, job as credit_unit,
    'manifests' as kind, plants.plant, job, material as item, month as first_date, last_day(month) as last_date,
    month as awaited_from,
    case
        when list_contains(yard_materials, material) then null
        when setting('edition') > 1 and is_aggregate(material) and plants.plant is not null
            and (place, material = 'rap') in (select (place, is_rap) from short_of_stone)
            and warning_of(short_t, quarter_t) is not null then 'block'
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
left join plants on place = 'plant ' || plants.plant
where job is not null
