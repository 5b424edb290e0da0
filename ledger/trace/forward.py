"""From a job, a file or a row to its lines in the last run, and to the closed tonnes that rest on it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from math import fsum
from typing import Any

from ledger.database import Database, connect, fetch, literal, load_rows, read_sql
from ledger.decisions import find_upload, split_row
from ledger.runs import Run, last_run, published_runs
from ledger.statements.chain import Statement, read_statements
from ledger.statements.serials import serial_of, tonnes_between
from ledger.store import Store
from ledger.trace.decisions import decisions_behind
from ledger.trace.lines import SQL, Lineage, Row, view_entries
from ledger.uploads import read_uploads
from schemas.errors import Refusal, suggestion

_LOTS = """
    select
        statement || '/' || lot as lot, via,
        exact_sum(case when via != 'line' then 0 when side = 'baseline' then kg_co2e else -kg_co2e end) as reduction_kg
    from (select *, {via} as via from all_entries)
    where via is not null
    group by all
"""
_LINES = """
    from (select *, {via} as via from current_lines)
    where via is not null
    order by method, side, record_id, month, source, item, gas, job, kg_co2e
"""


def trace_job(store: Store, job: str) -> dict[str, Any]:
    """`job` may also be a plant's month, such as "P1 2024-06"."""
    with _opened(store) as (db, lineage, statements):
        names = "select job as name from charges union select job from job_rows union select credit_unit from units"
        known = [row["name"] for row in fetch(db, f"from ({names}) where name is not null order by name")]
        name = job if job in known else next((name for name in known if name.casefold() == job.casefold()), None)
        if name is None:
            raise Refusal(f"The last run has no job {job}.{suggestion(job, known)}")
        via = f"case when job = {literal(name)} or credit_unit = {literal(name)} then 'line' end"
        return {"job": name, "origin": lineage.job_rows.get((0, name))} | _follow(db, lineage, statements, via)


def trace_file(store: Store, reference: str, sheet: str | None = None) -> dict[str, Any]:
    """FILE is every version of it. FILE:ROW is a row of the newest, or of the one that a SHA-256 names."""
    name, row = split_row(reference)
    upload, file = find_upload(read_uploads(store), name)
    one_version = row is not None or upload.sha256.startswith(name)
    with _opened(store) as (db, lineage, statements):
        tables = [
            source
            for source in _newest_run(store, statements).sources
            if source["upload_file"] == upload.file
            and (source["upload"] == upload.number or not one_version)
            and file in (upload.file, source["file"])
            and sheet in (None, source["sheet"])
            and (row is None or any(first <= row <= last for first, last in source["row_spans"]))
        ]
        if not tables:
            place = ", ".join(filter(None, (file, sheet and f"sheet {sheet}", None if row is None else f"row {row}")))
            raise Refusal(f"The last run read no record from {place}. Check the place, or run the project first.")
        load_rows(db, "named_sources", {"source_id": "bigint"}, tables)
        db.execute(f"set variable row = {'null' if row is None else row}::integer")
        db.execute(read_sql(SQL / "wanted.sql"))
        place_of = {"file": file, "sha256": upload.sha256, "sheet": sheet, "row": row}
        return place_of | _follow(db, lineage, statements, "via(run, factors, gas, job, record_id, row)")


def _newest_run(store: Store, statements: list[Statement]) -> Run:
    return statements[-1].run if statements and not published_runs(store) else last_run(store)


@contextmanager
def _opened(store: Store) -> Iterator[tuple[Database, Lineage, list[Statement]]]:
    statements = read_statements(store)
    runs = {0: _newest_run(store, statements)} | {statement.number: statement.run for statement in statements}
    with connect() as db:
        lineage = Lineage(db, runs, ("charges", "rates", "units", "copies"))
        db.execute(read_sql(SQL / "current_lines.sql"))
        if statements:
            view_entries(db, statements)
        yield db, lineage, statements


def _follow(db: Database, lineage: Lineage, statements: list[Statement], via: str) -> dict[str, Any]:
    """`via` is SQL that says how a line rests on the thing traced, or null."""
    lots: dict[str, list[Row]] = defaultdict(list)
    for lot in fetch(db, _LOTS.format(via=via)) if statements else []:
        lots[lot["lot"]].append(lot)
    lines = [lineage.line(line) | {"via": line["via"]} for line in fetch(db, _LINES.format(via=via))]
    serials = [span for statement in statements for span in _serials(statement, lots)]
    factor_rows = lineage.factor_rows()
    jobs = [lineage.job_rows.get((0, job)) for job in {line["job"] for line in lines}]
    decisions = decisions_behind(lineage.runs[0], lines, [*jobs, *chain.from_iterable(factor_rows.values())])
    return ({"decisions": decisions} if decisions else {}) | {
        "tonnes": sum(span["tonnes"] for span in serials),
        "serials": serials,
        "lines": [line for line in lines if line["method"] != "footprint"],
        "footprint_lines": [line for line in lines if line["method"] == "footprint"],
        "factor_rows": factor_rows,
    }


def _serials(statement: Statement, lots: dict[str, list[Row]]) -> Iterator[Row]:
    """Unbroken runs of serials, each with the kg that the traced lines add to it or take from it."""
    spans: list[Row] = []
    stretches = (stretch for stretch in statement.allocation["stretches"] if stretch["lot"] in lots)
    for stretch in sorted(stretches, key=lambda each: (each["method"], each["vintage"], each["from_kg"])):
        year = (stretch["method"], stretch["vintage"])
        first, last = tonnes_between(stretch["from_kg"], stretch["to_kg"])
        if not spans or spans[-1]["year"] != year or first > spans[-1]["last"] + 1:
            spans.append({"year": year, "first": first, "last": last, "kg": [], "via": set()})
        spans[-1]["last"] = max(spans[-1]["last"], last)
        spans[-1]["kg"] += [lot["reduction_kg"] * stretch["part"] for lot in lots[stretch["lot"]]]
        spans[-1]["via"] |= {lot["via"] for lot in lots[stretch["lot"]]}
    for span in spans:
        method, vintage = span["year"]
        yield {
            "statement": statement.name,
            "method": method,
            "vintage": vintage,
            "first_serial": serial_of(statement.data["code"], method, vintage, span["first"]),
            "last_serial": serial_of(statement.data["code"], method, vintage, span["last"]),
            "tonnes": span["last"] - span["first"] + 1,
            "reduction_kg": fsum(span["kg"]),
            "via": sorted(span["via"]),
        }
