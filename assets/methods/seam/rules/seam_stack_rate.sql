-- title: Each stack test gives a rate
-- clause: Alberta protocol Table 2.4, P15
-- examines: stack_tests
-- within: the file
-- waivable: no
select
    record_id, case when coalesce(kg_per_hour, mg_per_nm3 * nm3_per_hour) is null then 'block' end as severity,
    'This test gives no rate. Fill in kg_per_hour, or mg_per_nm3 and nm3_per_hour.' as message
from stack_tests
anti join (from problems where not waivable) using (record_id)
