-- One row for each plant that a fault in each scope could change.
select scope_id, credit_unit from scopes join reclaimed_units as unit on coalesce(scopes.plant = unit.plant, true)
