-- One row for each job's share of a day's loads of cold mix to the site.
with loads as (
    from daily_loads where is_vm0039_mix(material) and leg = 'to_site'
)

select job, job as ticket_job, plant, date, month, material, is_mix, net_t, unused_t from loads where job is not null
union all
select shares.job, null, loads.plant, date, loads.month, material, is_mix, net_t * share, unused_t * share
from loads
join vm0039_shares as shares on shares.plant = loads.plant and shares.month = loads.month and pool = 'mix.' || material
where loads.job is null and shares.job is not null
