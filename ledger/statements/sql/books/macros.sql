-- Statements are verified by this folder for ever, so what it computes from an older run must not change.
create macro this_run() as (select max(run) from periods);
create macro closed_before() as (select max(through) from periods where run < this_run());
