-- One row for each bill of a week or more: the mix that it could have gone into.
with made as (
    select
        supply.record_id, coalesce(exact_sum(case pool when 'fuel' then hot_t else tonnes end), 0) as tonnes,
        coalesce(bool_or(case pool when 'fuel' then has_credited_hot else has_credited_cold end), false) as is_credited,
        -- A total for a quarter or a year says nothing of the month that it is dated in.
        coalesce(max(largest_t) > high('daily_tonnes'), false) as has_large_row
    from supplies as supply
    left join plant_days as made on made.plant = supply.plant and made.date between first_day and last_day
    where days >= 7 and mj is not null
    group by supply.record_id
)

select *, has_large_row and days < 300 as has_totals from supplies join made using (record_id)
