-- One row for each factor that says by how much two records differ.
select key, name, value, unit, citation from surplus_shares
union select key, name, value, unit, citation from bill_differences
