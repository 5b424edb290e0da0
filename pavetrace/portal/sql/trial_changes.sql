-- One row for each record that an upload after $last would change or remove. Of each sort only the first few are told.
select
    by_upload, new_record_id is null as is_removed, count(*) as rows,
    list(
        {'row': coalesce(new_row, old_row), 'old': old_values::varchar, 'new': new_values::varchar}
        order by coalesce(new_row, old_row)
    )[:5] as first_rows
from changes
where by_upload > $last and old_upload <= $last
group by all
order by all
