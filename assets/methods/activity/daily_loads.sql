-- One row for each day's loads of a material on a leg: what the checks read in place of millions of tickets.
select
    date, month_of(date) as month, plant, job, leg, material,
    is_mix_load(material, leg, plant) as is_mix,
    exact_sum(net_t) as net_t, exact_sum(trips) as trips, count(*) as tickets,
    min(record_id) as record_id
from manifests
group by date, plant, job, leg, material
