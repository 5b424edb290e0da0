-- One row for each adjustment whose every cause has its reason on record: a withdrawal, or a waived correction.
-- form: view
with reasons as (
    select unnest([old_record_id, new_record_id]) as record_id, position
    from (from changes where run = this_run()) as change
    left join (select distinct upload, sha256 from sources where run = this_run()) as revision
        on revision.upload = by_upload
    join decisions as decision on case change.action
        when 'withdrawn' then decision.action = 'withdraw' and decision.upload = upload_of(old_record_id)
            and coalesce(decision.row = old_row, true)
        else decision.action = 'waive' and finding = left(md5('generous_revision:' || revision.sha256), 10)
    end
)

select lot, list(distinct position order by position) as positions
from causes
left join reasons using (record_id)
group by lot
having count(position) = count(*)
