-- One row: whether any record could give an inventory. A project of cold mix alone has none.
select
    exists (from batches where is_hot(mix))
    or exists (
        from energy_days where energy != 'electricity' and not exists (
            from plants where plants.plant = energy_days.plant and type = 'cold'
        )
    )
    or exists (from stack_tests) or exists (from asphalt_usage)
    or exists (from load_out_tests) or exists (from exposure_samples)
