-- One row for each job, mix and benchmark: tonnes x benchmark / theta.
select
    job, item as mix, equation, benchmark.value as benchmark_kg_per_t,
    exact_sum(quantity) as tonnes, exact_sum(kg_co2e) / 1000 as baseline_t,
    tonnes * benchmark_kg_per_t / nullif(baseline_t * 1000, 0) as theta
from period_lines
join rate_factors using (factors, gas)
join factors as benchmark on benchmark.key = rate_factors.key and benchmark.name like 'benchmark.%'
where method = 'vm0039' and period_lines.source = 'baseline'
group by job, mix, equation, benchmark_kg_per_t
order by job, benchmark_kg_per_t desc, mix, equation
