-- One row for each record that several files tell of, by the newer run's knowledge.
-- form: view
select record_id, first_record_id from copies where run = this_run()
