-- One row for each record that does not count, and why. Voided tickets are not here.
from withdrawn_records
union all by name from retyped_records
union all by name from removed_records
union all by name from replaced_estimates
union all by name
select record_id, 'duplicate' as reason, upload as by_upload, first_alike as by_record
from standing
where record_id != first_alike
union all by name
select
    unnest(records) as record_id, case when was_corrected then 'corrected' else 'repeated' end as reason,
    upload_of(next_record) as by_upload, next_record as by_record
from tellings
where not counts
