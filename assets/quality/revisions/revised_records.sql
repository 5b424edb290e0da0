-- One row for each record that stands in the place of a revised one.
select record_id, identity from candidates
anti join dropped using (record_id)
where identity in (select unnest([identity, new_identity]) from revisions)
