-- One row for each type, maker and power of machine that needs a factor.
select distinct type, manufacturer, hp from machine_time where type is not null order by all
