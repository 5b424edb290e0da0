-- title: No asphalt is reported by both a supplier and a contractor
-- clause: Air inventory; CARB section D-4, Collection of Data
-- waivable: yes
with reported as (
    select
        record_id, county, year(date) as year, month_of(date) as month, grade, agency, reporter, asphalt_t,
        if(class = 'paving', class, folded) as product, lower(trim(agency)) as who, lower(trim(job)) as job
    from air.asphalt_used
    where asphalt_t > 0 and agency is not null
),

tallies as (
    select county, year, product, who, month, exact_sum(asphalt_t) as asphalt_t
    from reported
    group by grouping sets ((county, year, product, who, month), (county, year, product, who))
),

-- Two agencies' totals agree, for the year or for months that touch.
alike as (
    select distinct county, year, product, one.who, one.month
    from tallies as one
    join tallies as other using (county, year, product)
    where one.who != other.who
        and abs(one.asphalt_t - other.asphalt_t) <= greatest(one.asphalt_t, other.asphalt_t) * setting('warn_pct') / 100
        and coalesce(abs(date_diff('month', one.month, other.month)) <= 1, one.month is null and other.month is null)
),

judged as (
    select
        *,
        (job is not null and count(distinct who) over (partition by county, year, product, job) > 1)
        or count(distinct who) over (partition by county, month, product, round(asphalt_t, 1)) > 1
        or (reporter is not null and count(distinct reporter) over (partition by county, year, product) > 1)
        or exists (
            from alike
            where (alike.county, alike.year, alike.product, alike.who) = (mine.county, mine.year, mine.product, mine.who)
                and coalesce(alike.month = mine.month, true)
        ) as is_suspect
    from reported as mine
),

named as (
    select county, year, product, array_to_string(list(distinct agency order by agency)[:4], ' and ') as agencies
    from judged
    where is_suspect
    group by all
)

select
    record_id, json_array(county, year, product)::varchar as subject, case when is_suspect then 'warn' end as severity,
    concat(
        agencies, ' may have reported the same ', grade, ' in ', county, ' for ', year, ', as a supplier and its customer ',
        'would. All the rows count. If it is the same asphalt, withdraw one report; if not, waive this finding.'
    ) as message
from judged
left join named using (county, year, product)
