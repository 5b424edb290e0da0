-- One row for each day's deliveries of binder, cement, lime or SEAM, with the place whose stock they join.
select coalesce(place, 'plant ' || plant) as place, material, date, plant, job, leg, net_t
from daily_loads
left join stock_places using (job)
where is_stocked(material) and date is not null and net_t is not null
    and if(stock_places.place is null, leg = 'to_plant' and plant is not null, material != 'seam')
