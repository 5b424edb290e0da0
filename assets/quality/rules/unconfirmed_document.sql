-- title: Each bill or ticket among the PDFs and photos is confirmed, or is on record already
-- clause: VM0039 section 8.3; Alberta protocol section 2.6.1 c
-- examines: proposals
-- waivable: yes
-- What was read is only a proposal, so it holds no more than a dated bill that the records fall short of.
with unmatched as (
    select
        *,
        (
            select max(bill.quantity)
            from utility_bills as bill
            where bill.energy = proposal.energy and coalesce(proposal.plant = bill.plant, true)
                and coalesce(proposal.unit = bill.unit and lower(proposal.meter) is not distinct from lower(bill.meter)
                    or proposal.unit = bill.unit and (proposal.meter is null or bill.meter is null), true)
                and proposal.first_date < proposal.last_date
                and abs(proposal.first_date - bill.start) <= 3 and abs(proposal.last_date - bill."end") <= 3
        ) as on_record
    from proposals as proposal
    anti join document_matches using (source_id, number)
)

select
    source_id, json_array(sha256, file)::varchar as subject, 0 as examined,
    unmatched.kind, plant, energy as item, first_date, last_date,
    case
        when unmatched.kind = 'utility_bills' and coalesce(on_record < quantities[1], on_record is null)
            and first_date <= setting('crediting_end') and last_date >= setting('crediting_start') then 'block'
        else 'warn'
    end as severity,
    case
        when fault is not null then fault || ' If it is a bill or a ticket, nothing in it counts yet.'
        when number is null then 'No bill or ticket was found in it, so it is kept as evidence. If it is one, '
            || 'type its values to confirm it.'
        else concat(
            'Page ', page, ' reads as ', if(unmatched.kind = 'manifests', 'ticket', 'a bill'), ' ' || serial,
            ' for ' || nullif(concat_ws(' of ', printed, words(energy)), ''),
            ', ' || nullif(days_shown(first_date, last_date), ' to '), '. ',
            if(on_record is null, 'No record says the same', 'The bill on record for those days differs'),
            '. It counts only once it is confirmed.'
        )
    end as message
from unmatched
join sources using (source_id)
union all by name
select count(distinct source_id) as examined from proposals
