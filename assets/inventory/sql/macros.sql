-- Published parameters, by name.
create macro air_value(name) as getvariable('air')[name].value;
create macro air_key(name) as getvariable('air')[name].key;

-- A derived factor's name is unique, and so is its key.
create macro air_derived_key(name, value) as left(md5(name || '=' || value), 10);

-- A temperature that no hot or warm mix could have is not used: emissions rise exponentially with it.
create macro usable_temp_f(temp_c) as case
    when temp_c between air_value('temperature.lowest') and air_value('temperature.highest') then fahrenheit(temp_c)
end;

-- (-V) e^(0.0251 (T + 460) - 20.43). A binder that gains mass gives off no fume.
create macro fume_term(temp_f, volatility_pct) as
    greatest(-volatility_pct, 0)
    * exp(air_value('loss.slope') * (temp_f + air_value('loss.rankine')) - air_value('loss.intercept'));
create macro reference_fume() as fume_term(air_value('reference.temperature'), air_value('reference.volatility'));

-- "mc 70" and "MC-70" are one grade.
create macro grade_key(grade) as regexp_replace(upper(grade), '[^A-Z0-9]', '', 'g');

-- A mean weighted by tonnes, over the rows that give the value.
create macro by_tonnes(amount, tonnes) as
    exact_sum(amount * tonnes) / nullif(exact_sum(if(amount is null, 0, tonnes)), 0);
