-- One row for each plant's pool of loads, supplier and mode.
select plant, pool, material, supplier, mode, exact_sum(net_t) as net_t, exact_sum(net_t * one_way_km) as t_km
from deliveries
group by all
