-- One row for each year, source and gas.
select
    year(month) as year, side, source, gas,
    exact_sum(kg_gas) / 1000 as gas_t, exact_sum(kg_co2e) / 1000 as co2e_t
from line_totals
where method = 'seam'
group by year, side, source, gas
order by year, side, try_cast(source[2:] as integer), gas
