-- title: Asphalt usage has an amount and a factor
-- clause: Air inventory; CARB section D-4
-- waivable: no
select
    record_id,
    case
        when class is null then 'Grade "' || grade || '" is not known. Correct it, or give product_class and distillate_pct.'
        when rate is null then 'No factor is tabulated for "' || grade || '". Give its distillate_pct.'
        when measure = 'volume' and asphalt_t is null then 'No density is known for "' || grade || '". Give its mass.'
        when asphalt_t is null then 'Give a quantity and its unit, or length_mi, width_ft and thickness_in.'
    end || ' Until then the row is left out of the air inventory.' as message,
    case when message is not null then 'warn' end as severity,
    json_array(message, year(date))::varchar as subject
from air.asphalt_used
