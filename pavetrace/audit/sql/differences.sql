-- One row for each source row whose lines differ between the statement (run 0) and the recomputation (run 1).
-- Words are left out, since a later release may put them differently.
with totals as (
    select
        method, job, month, side, gas, sha256, file, sheet, row,
        exact_sum(case line.run when 0 then kg_co2e else 0 end) as stated_kg,
        exact_sum(case line.run when 1 then kg_co2e else 0 end) as found_kg
    from (select *, quantity * share * kg_co2e_per_unit as kg_co2e from charges join rates using (run, factors, gas)) as line
    left join sources on sources.run = line.run and source_id = source_of(record_id)
    where method != 'footprint' and strftime(month, '%Y-%m') <= $through
    group by all
)

select file, sheet, row, side, sum(stated_kg) as stated_kg, sum(found_kg) as found_kg, count(*) over () as differences
from totals
where abs(totals.stated_kg - totals.found_kg) > 1e-6 + 1e-9 * abs(totals.found_kg)
group by file, sheet, row, side
order by file, sheet, row, side
limit $shown
