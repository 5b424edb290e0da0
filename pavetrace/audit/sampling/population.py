"""Every row that moves a statement's credit, weighed by the tonnes that rest on it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from math import fsum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ledger.database import Database, connect, fetch, literal, load_rows, parquet, read_sql
from ledger.statements.chain import Statement
from ledger.store import Store
from ledger.subjects import Subject
from ledger.trace.lines import view_entries
from pavetrace.audit.evidence import Evidence
from pavetrace.audit.records import Records

SQL = Path(__file__).parent / "sql"
_TABLES = ("charges", "rate_factors", "factor_inputs", "job_rows", "sources")
_PLACE = {"source_id": "bigint", "row": "integer"}
FACTS = _PLACE | dict.fromkeys(("file", "credit_unit", "name", "fact"), "varchar") | {"at_stake_t": "double"}
_SHARES = """
    select kind, count(*) as rows, count(has) as rows_with_evidence, exact_sum(borne_t) as borne_t,
        coalesce(exact_sum(borne_t * has), 0) as with_evidence_t
    from population left join evidenced using (source_id, row)
    group by kind order by borne_t desc, kind
"""


@contextmanager
def open_population(statement: Statement, method: str | None, records: Records) -> Iterator[Database]:
    """A database with the table `population`. `records` are those of the statement's run."""
    with TemporaryDirectory(prefix="pavetrace-") as spill, connect(Path(spill)) as db:
        view_entries(db, [statement])
        for table in _TABLES:
            db.execute(f"create view {table} as from {parquet(statement.checked(f'run/{table}.parquet'))}")
        db.execute(f"set variable method = {literal(method) if method else 'null'}::varchar")
        db.execute(read_sql(SQL / "entered.sql"))
        load_rows(
            db, "indirect", _PLACE | {"kg": "double"}, _spread(fetch(db, read_sql(SQL / "indirect.sql")), records)
        )
        load_rows(db, "facts", FACTS, _facts(statement, method, records))
        db.execute(read_sql(SQL / "population.sql"))
        yield db


def evidence_share(
    statement: Statement, method: str | None, records: Records, evidenced: Iterable[Subject]
) -> dict[str, Any]:
    """`share` of the tonnes borne are on the `evidenced` rows. `kinds` gives the same for each kind of record."""
    places = (
        {"source_id": source["source_id"], "row": subject.row, "has": 1}
        for subject in evidenced
        if (source := records.source_of(subject))
    )
    with open_population(statement, method, records) as db:
        load_rows(db, "evidenced", _PLACE | {"has": "integer"}, places)
        kinds = fetch(db, _SHARES)
    borne_t, with_evidence_t = (fsum(kind[name] for kind in kinds) for name in ("borne_t", "with_evidence_t"))
    share = with_evidence_t / borne_t if borne_t else None
    return {"share": share, "borne_t": borne_t, "with_evidence_t": with_evidence_t, "kinds": kinds}


def evidence_shares(
    store: Store, statement: Statement, methods: Iterable[str | None]
) -> dict[str | None, dict[str, Any]]:
    """As evidence stands now, by method. Empty where no row has any, which spares the weighing."""
    evidenced, records = Evidence(store).rows, Records(store, statement.run)
    return {method: evidence_share(statement, method, records, evidenced) for method in methods if evidenced}


def _spread(members: list[dict[str, Any]], records: Records) -> Iterator[dict[str, Any]]:
    """By size. A rate is one kind's total over another's, so each kind bears all of its pool."""
    pools: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for member in members:
        pools[member["pool"], records.sources[member["source_id"]]["kind"]].append(member)
    for pool in pools.values():
        sizes = [records.size(member["source_id"], member["row"]) for member in pool]
        total = fsum(sizes)
        for member, size in zip(pool, sizes, strict=True):
            yield member | {"kg": member["kg"] * (size / total if total else 1 / len(pool))}


def _facts(statement: Statement, method: str | None, records: Records) -> Iterator[dict[str, Any]]:
    """Those that rest on one record. A statement of the first edition names none."""
    for fact in statement.run.results.get("uncorroborated", []):
        if method in (None, fact["method"]):
            # A waiver names a file and a row, but no version. An answer names only the project file.
            source = records.newest_source(
                fact if fact.get("sha256") else {name: fact[name] for name in ("file", "row")}
            )
            words = ": ".join(filter(None, (fact["title"], str(fact["value"] or ""))))
            yield fact | {"source_id": source and source["source_id"], "name": fact["fact"], "fact": words}
