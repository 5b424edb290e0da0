-- One row for each upload whose records a later version or a decision may set aside.
select upload from sources qualify count(distinct upload) over (partition by file, kind) > 1
union
select upload from decisions where action = 'withdraw'
union
select unnest([upload, by_upload]) from supersessions
