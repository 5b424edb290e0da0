"""How files would be read, with their totals and findings. Nothing is stored."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa

from assets.ingest import kind_sql
from assets.ingest.packs import PROBLEMS, TABLES_PER_UPLOAD, problem_rows, with_origin
from assets.ingest.reconcile import reconcile
from assets.ingest.records import define_records
from assets.methods import quantify
from assets.quality import checks
from assets.quality.expectations import column_problems
from assets.quality.rulebook import apply_rule, sql_rules
from ledger.database import Database, connect, fetch, literal, read_sql, scalar
from readers import read_upload
from schemas.fields import BY_ITEM, Field, Kind
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.reading import ReadTable

_SQL = Path(__file__).parent
_RULES_WITHIN_FILES = ("conflict", "repeated_row", "counter_fell")
_NOT_SUMMED = ("gross", "tare", "reading", "opening", "closing")


def check_upload(content: bytes, name: str, project: Project, plant: str | None = None) -> dict[str, Any]:
    """JSON-ready `totals`, `findings`, and `tables` (how each was read)."""
    return check_uploads([(content, name, plant)], project)


def check_uploads(uploads: Iterable[tuple[bytes, str, str | None]], project: Project) -> dict[str, Any]:
    """The same for (content, name, plant) files that arrive together: a row that two of them hold counts once."""
    tables = {
        number * TABLES_PER_UPLOAD + position: table
        for number, (content, name, plant) in enumerate(uploads, 1)
        for position, table in enumerate(read_upload(content, name, project, plant))
    }
    with connect() as db:
        kinds = _load(db, tables)
        return {
            "totals": [total for kind in kinds for total in _totals(db, kind)],
            "findings": _findings(db),
            "tables": [_described(table) for table in tables.values()],
        }


def _load(db: Database, tables: dict[int, ReadTable]) -> list[Kind]:
    parts: dict[str, list[pa.Table]] = defaultdict(list)
    problems = [PROBLEMS.empty_table()]
    for source_id, table in tables.items():
        records = with_origin(source_id, table)
        problems.extend(problem_rows(table.problems, records, source_id))
        if records is not None and len(records):
            parts[str(table.kind)].append(records)
    for kind, pieces in parts.items():
        records = pa.concat_tables(pieces)
        db.from_arrow(records).create(f"given_{kind}")
        problems.extend(problem_rows(column_problems(KINDS[kind], records), records, None))
    db.from_arrow(pa.concat_tables(problems)).create("problems")
    sources = (
        _described(table)
        | {"source_id": source_id, "upload": source_id // TABLES_PER_UPLOAD, "batch": 1, "upload_file": table.file}
        for source_id, table in tables.items()
    )
    reconcile(db, {kind: f"given_{kind}" for kind in parts}, sources)
    define_records(db)
    # The run's own statements, so that the two cannot disagree.
    db.execute(read_sql(quantify.SQL / "before" / "4_counter_steps.sql"))
    db.execute(read_sql(checks.SQL / "flags_table.sql"))
    return [kind for kind in KINDS.values() if kind.name in parts]


def _findings(db: Database) -> list[dict[str, Any]]:
    db.execute(read_sql(checks.SQL / "problems.sql"))
    for rule in sql_rules():
        if rule.name in _RULES_WITHIN_FILES:
            apply_rule(db, rule)
    return fetch(db, read_sql(_SQL / "findings.sql"))


def _summed(kind: Kind) -> list[Field]:
    """The kind's main quantity, then the others that can be added up."""
    amounts = [field for field in kind.fields if field.unit in ("t", BY_ITEM) or field.name in ("hours", "labor_hours")]
    return [field for field in amounts if field.name not in _NOT_SUMMED]


def _totals(db: Database, kind: Kind) -> Iterator[dict[str, Any]]:
    main, others = next(iter(_summed(kind)), None), _summed(kind)[1:]
    first, last = (f'"{name}"' for name in kind.dates) if kind.dates else ("null", "null")
    unit = "null" if main is None else "unit" if main.unit == BY_ITEM else literal(main.unit or "h")
    query = read_sql(_SQL / "totals.sql").format(
        kind=kind.name,
        measure=f'lower("{kind.item}")' if kind.name == "equipment_logs" else f'"{kind.item}"' if kind.item else "null",
        quantity=kind_sql.quoted(main) if main else "null",
        unit=unit,
        first=first,
        last=last,
        others=", ".join(f"{literal(f.name)}, exact_sum({kind_sql.quoted(f)})" for f in others),
    )
    for total in fetch(db, query):
        total["others"] = {name: value for name, value in json.loads(total["others"]).items() if value is not None}
        if kind.name == "hour_meters":
            worked = scalar(db, "select exact_sum(rise_hours) from counter_steps")
            total |= {"measure": "hours_worked", "quantity": worked or 0.0, "unit": "h"}
        yield {"kind": kind.name, **total}


def _described(table: ReadTable) -> dict[str, Any]:
    return {
        "file": table.file,
        "sheet": table.sheet,
        "kind": table.kind,
        "records": 0 if table.records is None else len(table.records),
        "evidence": table.evidence,
        "columns": table.columns,
        "ignored_columns": table.ignored_columns,
        "notes": table.notes,
    }
