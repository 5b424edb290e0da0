-- One row for each plant, pool, month and taker. `weights` is pool_weights with `taken`: whether the caller
-- charges that production. A month with no claim passes to the next that has; its fuel goes over the year.
-- takes: weights
with claimed as (
    select distinct plant, pool, month from query_table(weights)
),

wanted as (
    select plant, pool, month from (select distinct plant, pool from claimed) cross join months
),

over_the_year as (
    select wanted.plant, wanted.pool, wanted.month, claimed.month as to_month
    from (from wanted anti join claimed using (plant, pool, month)) as wanted
    join claimed on (claimed.plant, claimed.pool, year(claimed.month)) = (wanted.plant, 'fuel', year(wanted.month))
    where wanted.pool = 'fuel'
),

routes as (
    from over_the_year
    union all
    select wanted.plant, wanted.pool, wanted.month, claimed.month
    from (from wanted anti join over_the_year using (plant, pool, month)) as wanted
    asof join claimed on claimed.plant = wanted.plant and claimed.pool = wanted.pool and claimed.month >= wanted.month
),

takers as (
    select
        routes.plant, routes.pool, routes.month, claim.taken,
        case when claim.taken then claim.job end as job, sum(claim.weight::decimal(38, 9)) as weight
    from routes
    join query_table(weights) as claim
        on (claim.plant, claim.pool, claim.month) = (routes.plant, routes.pool, routes.to_month)
    group by all
)

select plant, pool, month, job, taken, weight::double / sum(weight) over (partition by plant, pool, month) as share
from takers
