-- One row for each day's loads of a material on a leg: what the checks read in place of millions of tickets.
-- `net_t` is the mix that left the plant, or the material that stayed. `unused_t` was rejected or came back.
with summed as (
    select
        date, month_of(date) as month, plant, job, leg, material, is_mix_load(material, leg, plant) as is_mix,
        exact_sum(if(disposition = 'returned', 0 * net_t, net_t)) as sent_t,
        coalesce(exact_sum(case when disposition is not null then net_t end), 0) as unused_t,
        exact_sum(trips) as trips, count(*) as tickets, min(record_id) as record_id
    from manifests
    group by date, plant, job, leg, material
)

select * exclude (sent_t), if(is_mix, sent_t, sent_t - unused_t) as net_t from summed
