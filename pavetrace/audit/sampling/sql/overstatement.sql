-- One row: what the statement's units earn as closed (run 1), less what they earn with the true values (run 0).
with unit_months as (
    select distinct method, credit_unit, month from entered
),

in_scope as (
    select charges.*, quantity * share * kg_co2e_per_unit * case side when 'baseline' then 1 else -1 end as kg
    from charges
    left join rates using (run, factors, gas)
    where coalesce(charges.method = getvariable('method'), charges.method != 'footprint') and (
        (credit_unit is null and month between $from::date and $through::date)
        or exists (
            from unit_months as own
            where own.method = charges.method and own.credit_unit is not distinct from charges.credit_unit
                and (own.month = charges.month or charges.month between $from::date and $through::date)
        )
    )
),

earned as (
    select
        run, min(needs) as needs,
        case when coalesce(any_value(eligible), true) then exact_sum(kg) else least(exact_sum(kg), 0) end as kg
    from in_scope
    left join units using (run, method, credit_unit)
    group by run, method, credit_unit
)

select
    coalesce(exact_sum(case run when 1 then kg else -kg end), 0) / 1000 as overstated_t,
    case when min(needs) filter (run = 1) is null then min(needs) filter (run = 0) end as needs
from earned
