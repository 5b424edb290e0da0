-- One row for each estimated bill whose every day an actual bill of the same meter covers.
with billed as (
    select * from read_utility_bills
    anti join withdrawn_records using (record_id) anti join removed_records using (record_id)
    anti join retyped_records using (record_id)
    where start <= "end"
),

estimated_days as (
    select record_id, plant, meter, energy, start, "end", unnest(generate_series(start, "end", interval 1 day)) as day
    from billed
    where estimated
),

covered as (
    select estimate.record_id, estimate.day, min(actual.record_id) as actual_id
    from estimated_days as estimate
    left join billed as actual
        on (actual.plant, lower(actual.meter), actual.energy)
            is not distinct from (estimate.plant, lower(estimate.meter), estimate.energy)
        and actual.estimated is false and actual.quantity is not null
        and estimate.day between actual.start and actual."end"
        -- Another delivery on the same day is not this one's actual.
        and estimate.start < estimate."end" and actual.start < actual."end"
    group by all
)

select record_id, 'estimate_replaced' as reason, upload_of(min(actual_id)) as by_upload, min(actual_id) as by_record
from covered
group by record_id
having count(actual_id) = count(*)
