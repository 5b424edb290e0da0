-- One row for each year and each input: the kg that the net moves by, to first order, if the input doubles.
-- An input's error is the same on every line that uses it, so what it adds to one side and to the other cancels.
with totals as (
    select
        method, vintage, plant, factors, gas,
        case
            when kind = 'utility_bills' then item
            when kind = 'manifests' and unit not in ('kg', 't') then 'distance'
            when unit = 'h' then 'hours'
            when side = 'project' and item in (from materials) then item
            else 'mix'
        end as measures,
        exact_sum(reduction_kg) as kg
    from (from counted_lines where run = this_run()) as line
    left join (select source_id, kind from sources where run = this_run()) on source_id = source_of(record_id)
    group by all
),

-- A plant's own instrument comes before one stated for all plants.
measured as (
    select totals.*, coalesce(own.position, common.position) as position
    from totals
    left join (select measures, plant, min(position) as position from instruments group by all) as own
        using (measures, plant)
    left join (select measures, min(position) as position from instruments where plant is null group by all) as common
        using (measures)
)

select
    method, vintage, 'factor' as kind, key, name, factor.uncertainty_pct, exact_sum(kg * power) as kg
from totals
join (from rate_factors where run = this_run()) using (factors, gas)
join (from factors where run = this_run()) as factor using (key)
where source != 'conversion'
group by all
union all
select
    method, vintage, 'instrument', coalesce(position::varchar, measured.measures),
    concat_ws(' at ', measured.measures, instruments.plant), uncertainty_pct, exact_sum(kg)
from measured
left join instruments using (position)
group by all
order by all
