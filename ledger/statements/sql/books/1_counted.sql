-- One row for each line through the closing month, in this statement's run and in the one before.
-- Statements are verified by these rules for ever, so what they compute from an older run must not change.
create macro this_run() as (select max(run) from periods);
create macro closed_before() as (select max(through) from periods where run < this_run());

-- One row for each unit, with the month from which it is held. Only an eligible unit can be held in part.
create table standings as
with given as (
    from units union all by name select null::date as held_from where false
),

-- A month that may not be closed yet holds its plant's year.
early as (
    select run, method, credit_unit, make_date(min(year), 1, 1) as month
    from units
    join unclosable using (run, method, plant)
    where year between year(first_month) and year(last_month)
    group by all
)

select
    run, method, credit_unit, plant, job, eligible,
    least(
        case when held then coalesce(if(eligible, held_from::date, null), date '0001-01-01') end, early.month
    ) as held_from
from given
left join early using (run, method, credit_unit);

create view closed_lines as
select
    charges.*, year(month)::integer as vintage, quantity * share * kg_co2e_per_unit as kg_co2e,
    case side when 'baseline' then kg_co2e else -kg_co2e end as reduction_kg,
    coalesce(month >= held_from, false) as is_held
from charges
join rates using (run, factors, gas)
join periods using (run)
left join standings using (run, method, credit_unit)
where method != 'footprint' and month <= through;

-- One row for each unit's year, or two where only its later months are held.
-- What is held or not eligible can only deduct, however the period cuts it.
create table unit_years as
with totals as (
    select run, method, credit_unit, vintage, is_held, exact_sum(reduction_kg) as total_kg
    from closed_lines
    group by all
)

select totals.*, plant, job, coalesce(eligible, true) and not is_held as earns, earns or total_kg < 0 as counts
from totals
left join standings using (run, method, credit_unit);

create view judged_lines as
select line.*, counts
from closed_lines as line
join unit_years as unit
    on (unit.run, unit.method, unit.vintage, unit.is_held) = (line.run, line.method, line.vintage, line.is_held)
    and unit.credit_unit is not distinct from line.credit_unit;

create view counted_lines as
select * exclude (counts) from judged_lines where counts;
