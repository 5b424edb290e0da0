-- One row for each job and hauled material: the baseline's mass over the mass hauled.
with needed as (
    select job, item, exact_sum(mass_t) as mass_t from seam_materials where side = 'baseline' group by all
    union all
    select job, 'mix', exact_sum(mass_t) from seam_baseline_mix group by job
),

hauled as (
    select job, item, exact_sum(net_t * share) as mass_t from seam_hauls group by all
)

select
    job, item, hauled.mass_t as hauled_t, needed.mass_t / nullif(hauled.mass_t, 0) as value,
    concat('baseline ', item, ' over ', item, ' hauled, job ', job) as name, derived_key(name, value) as key,
    concat(shown(needed.mass_t), ' t in the baseline over ', shown(hauled.mass_t), ' t hauled (Table C1)') as citation
from hauled
left join needed using (job, item)
