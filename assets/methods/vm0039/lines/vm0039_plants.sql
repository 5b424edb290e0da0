-- One row for each plant whose leftover records are deducted from this method.
select plant from batches where is_vm0039_mix(mix) and plant is not null
union select plant from jobs where process = 'ccpr' and plant is not null
union select plant from plants where type = 'cold'
