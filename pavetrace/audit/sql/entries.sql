-- One row for each entry of each statement. Its lot is as serials.csv names it.
select statement || '/' || lot as lot, * exclude (statement, lot, run, record_id)
from all_entries
order by statement, all_entries.lot, side, record_id, month, source, item, gas, job
