-- How a gap compares with the tolerances.
create macro severity_of(excess, base) as case
    when excess > 1e-9 + base * setting('block_pct') / 100 then 'block'
    when excess > 1e-9 + base * setting('warn_pct') / 100 then 'warn'
end;

-- The same, for a gap that can only lower the credit.
create macro warning_of(excess, base) as case when excess > 1e-9 + base * setting('warn_pct') / 100 then 'warn' end;

-- What one value is compared with: the median of `all_values`, which include it, or the other one of two.
create macro usual_of(amount, all_values) as case
    when list_count(all_values) - (amount is not null)::integer = 1 then list_sum(all_values) - coalesce(amount, 0)
    when list_count(all_values) > 1 then list_median(all_values)
end;

-- Whether a record's amount is one of those that a document prints, but for rounding.
create macro is_among(amount, amounts) as coalesce(len(list_filter(amounts, lambda x: abs(x - amount) <= 0.005 * x)) > 0, false);

create macro days_shown(first_day, last_day) as
    case when first_day = last_day then first_day::varchar else concat(first_day, ' to ', last_day) end;
create macro binder_or(material) as case when material in ('bitumen', 'emulsion') then 'binder' else material end;

-- What a finding shows of its first flag.
create macro shown_flag(flag) as {
    'file': flag.file, 'sheet': flag.sheet, 'row': flag.row, 'sha256': flag.sha256, 'message': flag.message,
    'question': flag.question,
    'about': {
        'kind': flag.kind, 'plant': flag.plant, 'job': flag.job, 'item': flag.item, 'field': flag.field,
        'record_id': flag.record_id, 'subject': flag.subject, 'values': flag.content
    }
};

-- Round tonnes repeat, in whichever ton they were typed.
create macro is_round(tonnes) as round(tonnes, 3) % 10 = 0 or round(tonnes / setting('short_ton_t'), 3) % 10 = 0;
