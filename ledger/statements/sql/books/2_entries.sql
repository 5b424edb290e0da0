-- One row for each record that several files tell of, by the newer run's knowledge.
create view first_records as
select record_id, first_record_id from copies where run = this_run();

-- One row for each line of a month that was closed before, in either run. A record's copies share one key.
create view reopened_lines as
select
    line.*,
    {
        'method': method, 'unit': credit_unit, 'job': job, 'month': month, 'side': side, 'gas': gas,
        'record': coalesce(first_record_id, record_id)
    } as line_key
from counted_lines as line
left join first_records using (record_id)
where month <= closed_before();

create table changed_keys as
select line_key
from reopened_lines
group by line_key
having abs(exact_sum(case run when this_run() then kg_co2e else -kg_co2e end)) > 1e-7;

-- One row for each unit's month whose debit went, or came back, with a change of the crediting period.
create table dropped_debits as
with days as (
    select
        month, range(greatest(month, crediting_start), least(last_day(month), crediting_end) + 1, interval 1 day) as days,
        run = this_run() as is_now
    from periods, (
        select unnest(generate_series(min(first_month), closed_before(), interval 1 month))::date as month from periods
    )
),

cuts as (
    select month, not list_has_all(now.days, was.days) as lost_days, not list_has_all(was.days, now.days) as won_days
    from (from days where is_now) as now
    join (from days where not is_now) as was using (month)
    where (lost_days or won_days) and (select edition from periods where run = this_run()) > 1
)

select method, credit_unit, month, exact_sum(if(run = this_run(), reduction_kg, -reduction_kg)) as change_kg
from cuts
join counted_lines using (month)
group by method, credit_unit, month, lost_days, won_days
having (lost_days and change_kg > 0) or (won_days and change_kg < 0);

-- One row for each entry: a line of the new months, or a changed line of the old ones and the reversal of what it was.
create view new_entries as
select *, 'period' as kind, false as reversal
from counted_lines
where run = this_run() and coalesce(month > closed_before(), true)
union all by name
select
    line.* exclude (line_key), if(debit.month is null, 'adjustment', 'dropped_debit') as kind,
    run != this_run() as reversal
from (from reopened_lines semi join changed_keys using (line_key)) as line
left join dropped_debits as debit
    on (debit.method, debit.month) = (line.method, line.month) and debit.credit_unit is not distinct from line.credit_unit;

-- One row for each lot: a unit's entries of one kind in one year.
create table lots as
with signed as (
    select *, case when reversal then -kg_co2e else kg_co2e end as signed_kg from new_entries
),

totals as (
    select
        method, vintage, credit_unit, kind, count(*) as entries,
        strftime(min(month), '%Y-%m') as first_month, strftime(max(month), '%Y-%m') as last_month,
        exact_sum(case side when 'baseline' then signed_kg else 0 end) as baseline_kg,
        exact_sum(case side when 'project' then signed_kg else 0 end) as project_kg,
        exact_sum(case side when 'baseline' then signed_kg else -signed_kg end) as reduction_kg
    from signed
    group by all
)

select row_number() over (order by method, vintage, kind, first_month, credit_unit nulls first)::integer as lot, *
from totals;

create view entries as
select
    lot, reversal, entry.run, entry.method, entry.credit_unit, plant, job, month, side, source, equation, item, note,
    basis, gas, quantity, unit, share, factors, case when reversal then -kg_co2e else kg_co2e end as kg_co2e,
    record_id, sources.file, sources.sha256, sources.sheet, entry.row
from new_entries as entry
join lots on (lots.method, lots.vintage, lots.kind) = (entry.method, entry.vintage, entry.kind)
    and lots.credit_unit is not distinct from entry.credit_unit
left join sources on sources.run = entry.run and sources.source_id = source_of(record_id);
