-- title: Benchmarks are those that the method prints
-- clause: VM0039 Table 4
-- examines: vm0039_lines
-- waivable: yes
select
    record_id, year(month)::varchar as subject, case when factors.source = 'extrapolated' then 'warn' end as severity,
    'Table 4 does not reach ' || year(month) || '. Its benchmarks are carried on by the yearly step of section 6. '
    || 'Confirm that with the verifier.' as message
from vm0039_baseline
join factors on factors.key = benchmark_key
