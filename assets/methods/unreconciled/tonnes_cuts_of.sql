-- One row for each unit, month and cause: the share of its tonnes that has no baseline.
-- `tonnes` has a row for each unit, month and year of a plant, with `credited_t`; `weighed_t`, the part whose
-- materials are weighed, and their `materials_t`; `due_t`, what tickets should show, `hauled_t` and `unused_t`.
-- takes: tonnes
with borne_out as (
    select
        *,
        -- Tonnes with no weighed materials fall as short as the unit's weighed ones, or else the plant's year's.
        least(1, greatest(1 - setting('block_pct') / 100, coalesce(
            sum(materials_t) over unit / nullif(sum(weighed_t) over unit, 0),
            case when plant is not null then sum(materials_t) over year / nullif(sum(weighed_t) over year, 0) end,
            1
        ))) as usual_share
    from query_table(tonnes)
    where setting('edition') > 1
    window unit as (partition by credit_unit), year as (partition by plant, year(month))
),

gaps as (
    select
        credit_unit, month, credited_t, unnest(['materials', 'tickets']) as cause,
        unnest([
            credited_t - materials_t - (credited_t - weighed_t) * usual_share,
            if(sum(hauled_t) over (partition by credit_unit) > 0, due_t - hauled_t, 0)
        ])::decimal(38, 9) as gap_t
    from borne_out
),

-- On the unit's totals, so that weighing noise cancels. The months that fall short then bear it.
widest as (
    select credit_unit, cause, sum(gap_t)::double as unit_gap_t, sum(greatest(gap_t, 0))::double as short_t
    from gaps
    group by credit_unit, cause
    having unit_gap_t > rounding_of(exact_sum(credited_t))
    qualify row_number() over (partition by credit_unit order by unit_gap_t desc, cause) = 1
),

short as (
    select credit_unit, month, cause, least(credited_t, gap_t::double * unit_gap_t / short_t) as cut_t
    from gaps join widest using (credit_unit, cause)
    where gap_t > 0
),

cuts as (
    from short
    union all
    select credit_unit, month, 'unused', least(unused_t, credited_t - coalesce(cut_t, 0))
    from borne_out left join short using (credit_unit, month)
)

select
    credit_unit, month, cause, cut_t, round(cut_t / credited_t, 12) as value, 't/t' as unit,
    case cause
        when 'materials' then 'beyond its materials' when 'tickets' then 'beyond its tickets' else 'not laid'
    end as what,
    concat('share ', what, ' of ', label, ', ', strftime(month, '%Y-%m')) as name, derived_key(name, value) as key,
    concat(shown(cut_t), ' t of the ', shown(credited_t), ' t produced are ', what) as citation
from cuts
join borne_out using (credit_unit, month)
where cut_t > 0
