-- title: The tolerances are no looser than the defaults
-- clause: VM0039 section 8.3
-- examines: project_settings
-- waivable: yes
select
    'quality' as subject, 'pavetrace.toml' as file,
    case when setting('block_pct') > setting('default_block_pct') then 'warn' end as severity,
    concat(
        'quality.block_pct is ', shown(setting('block_pct')), ', so gaps that would block at the default of ',
        shown(setting('default_block_pct')),
        '% only warn. A verifier will ask why: waive this finding with the reason.'
    ) as message
where exists (from batches)
