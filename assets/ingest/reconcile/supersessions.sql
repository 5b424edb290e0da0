-- One row for each decision that puts another upload in the place of a row (correct) or of a file (replace).
-- It lapses when that upload is withdrawn.
select
    action, upload, file, sheet, row, coalesce(details ->> 'typed_upload', details ->> 'by_upload')::bigint as by_upload
from decisions
where action in ('correct', 'replace')
    and by_upload not in (select upload from decisions where action = 'withdraw' and row is null)
