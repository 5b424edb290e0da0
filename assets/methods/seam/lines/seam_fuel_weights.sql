-- One row for each claim on a plant's fuel. SEAM mix, waste included, takes its share by tonnes of hot mix.
select * replace (null::varchar as job), mix = 'seam' and in_period as taken from pool_weights where pool = 'fuel'
