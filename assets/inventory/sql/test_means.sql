-- One row for each plant, mix, year and pollutant tested: the plain mean of the runs.
select
    plant, mix, year, stands_for as pollutant, exact_sum(kg_per_t * 1e9) / 1e9 / count(*) as value, count(*) as runs,
    list({'record_id': record_id, 'row': row}) as records,
    concat('stack ', stands_for, ' of ', mix, ' at plant ', plant, ' in ', year) as name,
    air_derived_key(name, value) as key
from test_runs
where is_used
group by plant, mix, year, stands_for
