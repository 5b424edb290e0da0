-- One row for each credit unit and fact that rests on one record.
select
    method, credit_unit, unit.plant, unit.job, fact, value,
    -- Where all that rests on it is at stake, that is no more than the unit earns. Any other fact could make it a loss.
    if(isinf(lone.at_stake_t) or fact = 'tonnes_produced', least(lone.at_stake_t, reduction_t), lone.at_stake_t) as stake_t,
    coalesce(sources.file, lone.file) as file, coalesce(record.row, lone.row) as row, sources.sha256, sources.sheet
from lone_facts as lone
join credit_units as unit using (method, credit_unit)
left join facts_of('lone_facts') as record using (record_id)
left join sources on sources.source_id = source_of(record_id)
where setting('edition') > 1 and eligible and lone.at_stake_t is not null
    and stake_t >= high('worth_asking')
    and not (coalesce(lone.needs_document, false) and exists (
        from documented
        where (documented.sha256, documented.file, documented.sheet, documented.row)
                is not distinct from (sources.sha256, sources.file, sources.sheet, record.row) and record.row is not null
            or (record.kind = 'jobs' and lower(documented.job) = lower(record.job))
    ))
