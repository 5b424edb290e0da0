-- One row for each finding, those that block first.
with held as (
    select
        id, exact_sum(held_t) as held_t,
        list({'method': method, 'credit_unit': credit_unit, 'held_from': held_from::varchar} order by method, credit_unit)
            as holds
    from holds
    group by id
)

select
    id, rule, severity, file, row,
    concat_ws(
        ' ', message,
        case when records > 1 then '(' || shown(records) || ' rows are affected.)' end,
        case when held_t > 0 then 'It holds ' || shown(held_t) || ' t CO2e.' end,
        case when waiver_lapsed then 'An earlier waiver has lapsed, since the data changed.' end
    ) as message,
    sheet, sha256, records, coalesce(held_t, 0) as held_t, coalesce(holds, []) as holds, plants,
    coalesce(held.held_t, flagged_t) as at_stake_t,
    strftime(first_month, '%Y-%m') as first_month, strftime(last_month, '%Y-%m') as last_month,
    waivable, waived, fingerprint, question, about, first_date::varchar as first_date, last_date::varchar as last_date
from findings
left join held using (id)
order by severity, file nulls first, sheet, row, rule, id
