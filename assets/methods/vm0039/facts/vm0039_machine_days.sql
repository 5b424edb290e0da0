-- One row for each spell of their machines' time.
select
    spell.record_id, job, date, equipment_id, spell.type, spell.manufacturer, length_mi, speed_mph,
    coalesce(nullif(hours, 0), nullif(labor_hours, 0), length_mi / speed_mph, 0) as hours,
    regexp_matches(class, 'recycl|reclaim|stabili') as is_recycler,
    is_recycler or regexp_matches(class, 'paver|paving|spreader') as lays_mix
from machine_time as spell
semi join vm0039_credited_jobs using (job)
join (select distinct type, class from vm0039_machines) using (type)
