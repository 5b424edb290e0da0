import pytest

from ledger.database import connect, scalar
from ledger.tables import GraphError, make_tables


def run(folder, **queries):
    for name, sql in queries.items():
        (folder / f"{name}.sql").write_text(f"-- One row for each test.\n{sql}")
    db = connect()
    make_tables(db, folder)
    return db


def test_the_order_comes_from_what_each_query_reads(tmp_path):
    db = run(
        tmp_path,
        a="with step as (from doubled('z')) select sum(n) as n from step where n in (select 2 * n from b)",
        b="-- form: view\nfrom z where n > 1",
        doubled="-- takes: numbers\nselect twice(n) as n from query_table(numbers)",
        macros="create macro twice(n) as 2 * n;",
        z="select unnest([1, 2, 3]) as n",
    )
    assert scalar(db, "from a") == 10


@pytest.mark.parametrize(
    ("queries", "message"),
    [
        ({"a": "from b", "b": "from a"}, "A cycle: a -> b -> a"),
        ({"a": "from nowhere"}, "a reads nowhere, which nothing makes"),
        ({"a": "create table b as select 1"}, "is not one query"),
    ],
)
def test_a_fault_in_the_queries_fails_at_load(tmp_path, queries, message):
    with pytest.raises(GraphError, match=message):
        run(tmp_path, **queries)
