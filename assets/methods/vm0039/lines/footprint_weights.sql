-- One row for each claim of a footprint, which takes electricity by tonnes and covers all dates.
select *, mix in ('hma', 'wma') as taken from pool_weights
