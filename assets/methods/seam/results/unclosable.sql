-- One row for each month of a SEAM year that lies after the plant's last fuel bill. Idle months burn fuel too, so a
-- statement through such a month would number tonnes that the bill then takes back.
with billed as (
    select plant, energy, label, last_day, year(last_day) as year
    from meters
    semi join (from seam_plants where fuel_method = 'metered') using (plant)
    where pool = 'fuel' and meter != 'stock count' and setting('edition') > 1
        and (is_piped or (plant, energy, year) not in (select (plant, energy, year(day)) from delivered_days))
    -- A meter whose bills another's take over has been replaced.
    qualify last_day = max(last_day) over (partition by plant, energy)
),

waiting as (
    select
        billed.*, unnest(generate_series(month_of(last_day + 1), make_date(year, 12, 1), interval 1 month))::date as month
    from billed
    where (plant, year) in (select (plant, year(month)) from seam_batches)
)

select
    'seam' as method, plant, strftime(month, '%Y-%m') as month,
    min(concat(
        'The bills of ', label, ' at plant ', plant, ' end on ', last_day, '. Close an earlier month, or add the later ',
        'bills first, with a quantity of 0 if nothing was burned.'
    )) as message
from waiting
where month <= setting('crediting_end') and last_day < setting('crediting_end')
group by all
order by all
