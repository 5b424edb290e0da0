-- One row for each fact that rests on one record, the largest first.
select * rename (stake_t as at_stake_t) from named_facts
order by at_stake_t desc, method, credit_unit, fact, value, file, row
