-- One row for each production record and each such material that it used, or that its mix may have used.
with listed as (
    select record_id, material, mass_t from material_uses where is_stocked(material)
),

wanted as (
    select record_id, unnest(stocked) as material from batches join mixes using (mix)
)

select
    record_id, row, date, month, plant, job, mix, material, produced_t, mass_t,
    case
        -- A recycling train may draw on a plant's tanks.
        when not is_hot(mix) and stock_places.place is not null
            and (plant is null or (stock_places.place, material) in (select (place, material) from stock_deliveries))
            then stock_places.place
        else 'plant ' || plant
    end as place,
    coalesce(method is not null and in_period and produced_t > 0 and list_contains(priced, material), false)
        as is_credited,
    mass_t is null and list_contains(stock_dosed, material) as is_dosed,
    method is null and material = 'bitumen' as is_hot_binder
from (from listed full join wanted using (record_id, material))
join batches using (record_id)
join mixes using (mix)
left join stock_places using (job)
where date is not null and setting('edition') > 1
