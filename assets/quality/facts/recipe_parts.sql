-- One row for each material of each production record, with bitumen and emulsion as one binder.
select record_id, binder_or(material) as material, exact_sum(mass_t) as mass_t from material_uses group by all
