-- One row for each adjustment: why its unit's closed months changed.
create table adjusted as
with years as (
    select
        run, method, vintage, credit_unit, any_value(plant) as plant, bool_or(is_held) as is_held,
        bool_and(earns) as earns, bool_or(earns) as earns_in_part
    from unit_years
    group by all
)

select
    lot, lots.method, lots.vintage, lots.credit_unit, coalesce(now.plant, was.plant) as plant,
    case
        when was.earns_in_part and not now.earns_in_part then if(now.is_held, 'held', 'not_additional')
        when now.earns_in_part and was.is_held and (now.earns or reduction_kg > 0) then 'released'
    end as verdict
from lots
left join years as now
    on (now.run, now.method, now.vintage) = (this_run(), lots.method, lots.vintage) and now.credit_unit = lots.credit_unit
left join years as was
    on (was.run, was.method, was.vintage) = (this_run() - 1, lots.method, lots.vintage)
    and was.credit_unit = lots.credit_unit
where kind != 'period';

-- One row for each adjustment and each record that caused it.
create table causes as
with own as (
    select distinct lot, revised.record_id, revised.row, change
    from adjusted
    join bearing on (bearing.method, bearing.vintage) = (adjusted.method, adjusted.vintage)
        and bearing.credit_unit is not distinct from adjusted.credit_unit
    join revised using (first_record_id)
),

-- Where the lines of unchanged records moved, a change in the plant's production has shared them out anew.
reshared as (
    select distinct lot, entries.plant
    from (from entries semi join (from adjusted where verdict is null) using (lot)) as entries
    left join first_records using (record_id)
    where coalesce(first_record_id, record_id) not in (select first_record_id from revised)
),

production as (
    select distinct plant, revised.record_id, revised.row, change
    from bearing
    join revised using (first_record_id)
    where source_of(revised.record_id) in (select source_id from sources where kind = 'production')
)

from own
union
select lot, record_id, row, change from reshared join production using (plant)
union
select lot, finding_rows.record_id, finding_rows.row, 'finding'
from adjusted
join holds using (method, credit_unit)
join finding_rows on (finding_rows.run, finding_rows.id) = (this_run(), holds.id)
where verdict = 'held' and record_id is not null;

-- One row for each run of neighbouring rows among an adjustment's causes.
create view cause_spans as
with placed as (
    select
        lot, change, file, sha256, sheet, row,
        row - dense_rank() over (partition by lot, change, source_id order by row) as span
    from causes
    join sources on sources.run = this_run() and source_id = source_of(record_id)
)

select lot, change, file, sha256, sheet, min(row) as row, max(row) as last_row
from placed
group by lot, change, file, sha256, sheet, span
union all
select distinct lot, 'finding', file, null, sheet, row, row
from adjusted
join holds using (method, credit_unit)
join finding_rows on (finding_rows.run, finding_rows.id) = (this_run(), holds.id)
where verdict = 'held' and record_id is null;
