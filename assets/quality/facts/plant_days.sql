-- One row for each plant's day of production.
select
    plant, date, month, exact_sum(produced_t) as tonnes, max(produced_t) as largest_t,
    coalesce(exact_sum(case when is_hot(mix) then produced_t end), 0) as hot_t,
    bool_or(is_credited_mix(mix) and not is_hot(mix) and in_period) as has_credited_cold,
    bool_or(is_credited_mix(mix) and is_hot(mix) and in_period) as has_credited_hot,
    min(record_id) as record_id
from batches
where plant is not null and date is not null and produced_t > 0
group by plant, date, month
