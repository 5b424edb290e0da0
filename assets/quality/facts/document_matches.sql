-- One row for each proposal of an unconfirmed document, and each record that already says the same.
with bills as (
    from utility_bills
    union all by name
    from read_utility_bills semi join (from dropped where reason = 'estimate_replaced') using (record_id)
),

-- Offices differ by a day or two over which days a bill covers, and round what they retype.
same_bill as (
    select source_id, number, bill.record_id, bill.row
    from proposals as proposal
    join bills as bill on proposal.kind = 'utility_bills' and coalesce(proposal.energy = bill.energy, true)
        and coalesce(proposal.plant = bill.plant, true)
        and coalesce(abs(proposal.first_date - bill.start) <= 3 and abs(proposal.last_date - bill."end") <= 3, true)
    where is_among(bill.quantity, proposal.quantities)
        -- Equal fills on days that follow one another are separate fills.
        and coalesce(proposal.first_date < proposal.last_date or proposal.first_date = bill.start
            or proposal.serial = bill.invoice, true)
        or (proposal.quantities = [] and proposal.serial = bill.invoice)
),

-- Daily readings, or calendar months, that come to the bill.
same_days as (
    select source_id, number, unnest(list(distinct {'record_id': record_id, 'row': row}), recursive := true)
    from proposals as proposal
    join energy_days as used on proposal.energy = used.energy and coalesce(proposal.plant = used.plant, true)
        and used.day between proposal.first_date and proposal.last_date
    anti join same_bill using (source_id, number)
    group by source_id, number, quantities, first_date, last_date, used.plant, lower(used.meter)
    having is_among(exact_sum(used.quantity), quantities)
        or is_among(exact_sum(if(used.day < last_date, used.quantity, 0)), quantities)
        or is_among(exact_sum(if(used.day > first_date, used.quantity, 0)), quantities)
),

same_ticket as (
    select source_id, number, load.record_id, load.row
    from (from proposals where kind = 'manifests') as proposal
    join manifests as load on ltrim(lower(proposal.serial), '0') = ltrim(lower(load.ticket), '0')
    where coalesce(abs(proposal.first_date - load.date) <= 1, true)
        and (proposal.quantities = [] or is_among(load.net_t, proposal.quantities))
)

from same_bill union all from same_days union all from same_ticket
