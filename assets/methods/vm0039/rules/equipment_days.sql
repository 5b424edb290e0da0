-- title: Each day of production has an equipment log
-- clause: VM0039 sections 8.2.1 and 8.3
-- examines: equipment_logs
-- waivable: yes
-- follows: equipment_logs production machine_time unknown_job unplaced_record
with logged as (
    select
        job, count(distinct date) as log_days, list(distinct date) as dates,
        list(distinct month_of(date)) as log_months,
        max(hours) > high('shift_hours') as has_totals
    from vm0039_machine_days
    where hours > 0
    group by job
),

-- Mix may be laid a day or two after it is made, so days are counted rather than matched.
compared as (
    select
        job, log_days, has_totals, count(distinct date) - log_days as missing_days,
        count(distinct month) > len(log_months) as lacks_month,
        min(date) filter (where not list_contains(dates, date)) as first_unlogged,
        arg_min(record_id, (date, record_id)) filter (where not list_contains(dates, date)) as record_id
    from vm0039_days
    join logged using (job)
    group by job, log_days, has_totals, log_months
),

-- A month's last mix may be laid in the first days of the next.
unlogged_months as (
    select job, min(first_day) as first_day, arg_min(record_id, first_day) as first_record
    from (
        select job, month, min(date) as first_day, max(date) as last_day, min(record_id) as record_id
        from vm0039_days group by all
    ) as made
    where setting('edition') > 1 and not exists (
        from vm0039_machine_days as log
        where log.job = made.job and hours > 0
            and (month_of(date) = month or date between last_day and first_day + high('laid_within')::integer)
    )
    group by job
),

emitted as (
    select job, exact_sum(kg_co2e) / 1000 as installation_t
    from line_totals
    where method = 'vm0039' and source = 'installation'
    group by job
)

select
    coalesce(record_id, first_record) as record_id, job as subject, job as credit_unit,
    least(first_day, first_unlogged) as awaited_from, installation_t / log_days * greatest(missing_days, 0) as at_stake_t,
    case
        when first_day is not null then 'block'
        when missing_days <= 0 or (has_totals and not lacks_month) then null
        -- Logs of one date may be the whole job's.
        when has_totals or log_days = 1 then 'warn'
        else coalesce(severity_of(installation_t / log_days * missing_days, abs(reduction_t)), 'warn')
    end as severity,
    case when first_day is not null and (missing_days <= 0 or not lacks_month) then concat(
        'Job ', job, ' made mix in ', strftime(first_day, '%Y-%m'), ', but has no equipment logs for that month. ',
        'Upload the logs. If the hours are totals, waive this finding.'
    ) else concat(
        'Job ', job, ' made mix on ', log_days + missing_days, ' days, but has equipment logs for ', log_days,
        '. The first day without one is ', first_unlogged,
        '. Upload the logs. If the hours are totals, waive this finding.'
    ) end as message
from compared
left join unlogged_months using (job)
left join emitted using (job)
join credit_units using (job)
