-- An unreconciled line belongs to the stage of its equation.
create macro stage_of(source, equation) as
    case when source != 'unreconciled' then source when equation = 'Eq. 2' then 'materials' else 'plant' end;

-- The five stages of Eq. 1, in kg CO2e for each tonne.
create macro stages(source, kg_co2e, tonnes) as {
    'materials': coalesce(exact_sum(case source when 'materials' then kg_co2e end), 0) / nullif(tonnes, 0),
    'to_plant': coalesce(exact_sum(case source when 'to_plant' then kg_co2e end), 0) / nullif(tonnes, 0),
    'plant': coalesce(exact_sum(case source when 'plant' then kg_co2e end), 0) / nullif(tonnes, 0),
    'to_site': coalesce(exact_sum(case source when 'to_site' then kg_co2e end), 0) / nullif(tonnes, 0),
    'installation': coalesce(exact_sum(case source when 'installation' then kg_co2e end), 0) / nullif(tonnes, 0)
};
