-- One row for each ticket that both claim: the same number, day and load, whatever its plant and job are now called.
create macro plain(ticket) as regexp_replace(regexp_replace(lower(ticket), '\.0+$|[^\pL\pN]', '', 'g'), '^0+', '');

select one.ticket as what, one.date, one.file, one.row, other.file as other_file, other.row as other_row, true as is_sure
from tickets_0 as one
join tickets_1 as other on (plain(one.ticket), one.date, one.material) = (plain(other.ticket), other.date, other.material)
where abs(one.net_t - other.net_t) <= 0.06 + 1e-4 * abs(one.net_t)
order by all
