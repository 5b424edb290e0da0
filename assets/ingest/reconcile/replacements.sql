-- One row for each record that took another's place.
select by_record as record_id from dropped where reason in ('corrected', 'retyped', 'estimate_replaced')
