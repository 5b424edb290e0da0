-- One row for each annual limit at each plant with emissions: where its latest twelve months stand.
-- The pace is the rolling total's rise over the last three months, so a season like last year's adds nothing.
-- In a first year nothing has yet left that total, so the three months about to leave it are taken off the pace.
with latest as (
    select
        number, max(month) as through, arg_max(kg, month) as kg, arg_max(largest, month) as largest,
        count(*) <= 12 as is_first_year, max(kg) as highest_kg, first(month order by kg desc, month desc) as highest_month
    from limit_months
    group by number
)

select
    bound.*, through, latest.largest, latest.kg, highest_kg, highest_month,
    latest.kg + greatest(latest.kg - coalesce(earlier.kg, 0) - coalesce(leaving.kg, 0), 0) as kg_in_3_months,
    case
        when latest.kg is null then 'not_estimated'
        when latest.kg > limit_kg * (1 + 1e-12) then 'above'
        when latest.kg * 100 >= limit_kg * notice_pct or kg_in_3_months >= limit_kg then 'near'
        else 'within'
    end as outcome
from annual_limits as bound
left join latest using (number)
left join limit_months as earlier on earlier.number = bound.number and earlier.month = through - interval 3 month
left join limit_months as leaving
    on is_first_year and leaving.number = bound.number and leaving.month = through - interval 9 month
where plant in (select plant from air_totals)
