-- One row for each day's production that both claim. Days are compared, since one may list batches and the other totals.
-- Two firms can make the same tonnes on a day by chance, round ones above all. So a match is sure only with a name in
-- common, or with unround tonnes on several days of a job, or on its only day.
create macro is_round(tonnes) as abs(tonnes - round(tonnes / 5) * 5) < 0.01;

with records as (
    select 0 as claim, * from production_0 union all by name select 1 as claim, * from production_1
),

days as (
    select
        claim, credit_unit, date, mix, min(lower(job)) as job, min(lower(plant)) as plant,
        exact_sum(produced_t) as tonnes, first(file order by record_id) as file, first(row order by record_id) as row,
        count(*) over (partition by claim, credit_unit) as days
    from records
    group by claim, credit_unit, date, mix
),

matches as (
    select
        one.*, other.file as other_file, other.row as other_row, least(one.days, other.days) as fewest_days,
        coalesce(one.job = other.job, false) or coalesce(one.plant = other.plant, false) as shares_a_name,
        not is_round(one.tonnes) and not is_round(one.tonnes / 0.90718474) as is_telling,
        count(*) filter (where is_telling) over (
            partition by coalesce(one.job, one.plant), coalesce(other.job, other.plant)
        ) as telling_days
    from (from days where claim = 0) as one
    join (from days where claim = 1) as other using (date, mix)
    where abs(one.tonnes - other.tonnes) <= 0.06 + 1e-4 * one.tonnes
)

select
    shown(tonnes) || ' t of ' || mix as what, date, file, row, other_file, other_row,
    shares_a_name or telling_days > 1 or (is_telling and fewest_days = 1) as is_sure
from matches
order by date, file, row, other_file, other_row
