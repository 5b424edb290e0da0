-- Words that the equations and the checks share.
create macro setting(name) as getvariable('settings')[name];
create macro in_period(day) as day between setting('crediting_start') and setting('crediting_end');
create macro is_aggregate(material) as
    material in ('crushed_rock', 'sand', 'gravel', 'manufactured_aggregate', 'aggregate', 'rap');

-- Rule 7. Deliveries of these are compared with their use, and a smaller gap than this is no gap.
create macro is_stocked(material) as material in ('bitumen', 'emulsion', 'cement', 'lime', 'seam');
create macro rounding_of(amount) as amount / 1000 + 1e-9;
create macro words(name) as replace(name, '_', ' ');

-- A word for both a mix and a material is the mix on the way from a plant to a site.
create macro is_mix_load(material, leg, plant) as
    is_mix(material) and (not is_material(material) or (leg = 'to_site' and plant is not null));

-- Who shares a record that has no job: the rows that use its material, make its mix or burn its fuel.
create macro pool_of(kind, item, leg, plant) as case
    when kind = 'manifests' and is_mix_load(item, leg, plant) then 'mix.' || item
    when kind = 'manifests' then 'material.' || item
    when kind = 'utility_bills' then case when item = 'electricity' then item when item is not null then 'fuel' end
    when kind is not null then 'tonnes'
end;

-- Reading published parameters, and recording the factors that are worked out from records.
create macro value_of(name) as getvariable('parameters')[name].value;
create macro key_of(name) as getvariable('parameters')[name].key;

-- A derived factor's name is unique, and so is its key.
create macro derived_key(name, value) as left(md5(name || '=' || value), 10);

-- The ends of a band in a screens.csv.
create macro low(name) as getvariable('screens')[name].low;
create macro high(name) as getvariable('screens')[name].high;
