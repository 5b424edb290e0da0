-- One row for each plant: its former recipe, from its records, else its setting, else the protocol.
with history as (
    select
        plant, exact_sum(produced_t) as tonnes,
        1000 * exact_sum(case when produced_t > 0 then bitumen_t end) / nullif(tonnes, 0) as bitumen_kg_per_t,
        exact_sum(list_sum([rap_t, ras_t])) / nullif(tonnes, 0) as rap_share
    from seam_history
    group by plant
)

select
    plant, history.tonnes as history_t, coalesce(history.rap_share, 0) as rap_share,
    coalesce(history.bitumen_kg_per_t > 0, false) as from_records,
    case when from_records then history.bitumen_kg_per_t else seam_plants.bitumen_kg_per_t end as bitumen_kg,
    1 - bitumen_kg / 1000 as aggregate_t,
    case when from_records then derived_key('baseline bitumen of plant ' || plant, bitumen_kg) else bitumen_key end
        as bitumen_factor,
    derived_key('baseline aggregate of plant ' || plant, aggregate_t) as aggregate_factor,
    case when from_records then 'measured' else 'default' end as basis
from seam_plants
left join history using (plant)
