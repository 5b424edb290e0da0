-- title: Stock counts balance
-- clause: Alberta protocol Table 2.4
-- examines: stock_counts
-- within: the file
-- waivable: no
select
    record_id,
    case when received is not null and (used is null or start > "end") then 'block' end as severity,
    case
        when start > "end" then 'This count ends before it starts. Correct the dates.'
        when (opening is null) != (closing is null) then 'This count needs both opening and closing. Fill in the other.'
        else 'Closing stock is more than opening stock and receipts together. Correct the count.'
    end as message
from stock_uses
