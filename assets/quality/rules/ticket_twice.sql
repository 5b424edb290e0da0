-- title: No ticket is counted twice under two suppliers or legs
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: manifests
-- waivable: yes
-- Rows with one identity are settled earlier: they count once, or they are a conflict.
with copies as (
    select * from repeated_tickets anti join conflicts using (record_id)
),

compared as (
    select
        *, count(*) over same_load as copies, count(distinct job) over same_load as jobs,
        count(distinct plant) over same_load as plants, count(distinct lower(supplier)) over same_load as suppliers,
        count(distinct source_of(record_id)) over same_load as files
    from copies
    window same_load as (partition by lower(ticket), date, material, round(net_t, 3))
),

-- Each plant's scale numbers its own tickets, so equal ones at two plants are chance, unless most of a day's are equal.
told_again as (
    select plant, date
    from compared
    join (select plant, date, sum(tickets) as tickets from daily_loads group by all) using (plant, date)
    where plants > 1 and files > 1 and setting('edition') > 1 and not is_round(net_t)
    group by plant, date, tickets
    having 2 * count(*) > tickets
)

select
    record_id, true as by_file, 0 as examined,
    -- A second haul only adds emissions, unless it bears out another job's tonnes.
    case when (jobs > 1 or plants > 1) and suppliers < 2 then 'block' else 'warn' end as severity,
    concat(
        'Ticket ', ticket, ' of ', date, ', for ', shown(net_t), ' t, is entered ', copies, ' times',
        case when jobs > 1 then ', on different jobs' end,
        '. Withdraw the copy. If they are separate loads, waive this finding.'
    ) as message
from compared
where copies > 1 and (plants < 2 or (plant, date) in (select (plant, date) from told_again))
union all by name
select sum(tickets) as examined from daily_loads
