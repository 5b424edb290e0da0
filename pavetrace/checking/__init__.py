"""How files would be read, with their totals and the findings that need no other upload. Nothing is stored."""

import json
from collections.abc import Collection, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyarrow as pa

from assets.graph import constants_of
from assets.ingest import kind_sql
from assets.ingest.origins import PROBLEMS, as_stored, problem_rows
from assets.ingest.packs import TABLES_PER_UPLOAD
from assets.methods.registry import record_kinds
from assets.quality.expectations import validate_records
from assets.quality.rulebook import apply_rule, crediting_rules, load_flags
from assets.reporting.results import as_question
from assets.scratch import Scratch, open_scratch
from ledger.database import Database, fetch, literal, read_sql, scalar
from readers import read_upload
from schemas.fields import BY_ITEM, Field, Kind
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.reading import ReadTable

_SQL = Path(__file__).parent
_USED_T = "net_t * case disposition when 'returned' then -1 when 'rejected' then 0 else 1 end"
_NAMES = ("unknown_plant", "unknown_job")
_NOT_SUMMED = ("gross", "tare", "reading", "opening", "closing")


def check_upload(content: bytes, name: str, project: Project, plant: str | None = None) -> dict[str, Any]:
    """JSON-ready `totals`, `findings`, and `tables` (how each was read)."""
    return check_uploads([(content, name, plant)], project)


def check_uploads(
    uploads: Iterable[tuple[bytes, str, str | None]], project: Project, known_jobs: Collection[str] | None = None
) -> dict[str, Any]:
    """The same for (content, name, plant) files that arrive together: a row that two of them hold counts once.

    With `known_jobs`, those that the project already has, it warns of any other.
    """
    tables = {
        number * TABLES_PER_UPLOAD + position: table
        for number, (content, name, plant) in enumerate(uploads, 1)
        for position, table in enumerate(read_upload(content, name, project, plant))
    }
    records, problems = as_stored(tables)
    sources = (
        _described(table)
        | {"source_id": source_id, "upload": source_id // TABLES_PER_UPLOAD, "batch": 1, "upload_file": table.file}
        for source_id, table in tables.items()
    )
    with ThreadPoolExecutor(1) as beside, open_scratch(project, records, sources) as scratch:
        scratch.promise("failed_expectations", beside.submit(_failed_expectations, records))
        scratch.give("read_problems", problems)
        scratch.work_out("conflicts", "counter_steps", *records)
        totals = [total for kind in KINDS if kind in records for total in _totals(scratch.db, KINDS[kind])]
        _apply_rules(scratch, records)
        return {
            "totals": totals,
            "findings": [as_question(finding, project) for finding in _findings(scratch, known_jobs)],
            "tables": [_described(table) for table in tables.values()],
        }


def _failed_expectations(records: dict[str, pa.Table]) -> pa.Table:
    found = [PROBLEMS.empty_table()]
    for kind, rows in records.items():
        found += problem_rows(validate_records(record_kinds()[kind], rows)[0], rows, None)
    return pa.concat_tables(found)


def _apply_rules(scratch: Scratch, kinds: Collection[str]) -> None:
    """The run's own, so that the two cannot disagree."""
    db = scratch.db
    load_flags(db, "own_flags")
    for rule in crediting_rules():
        applies = rule.examines in kinds or rule.examines not in KINDS
        if rule.query and applies and (rule.query.header("within") or rule.name in _NAMES):
            scratch.work_out(*rule.query.reads, *constants_of(rule.query))
            apply_rule(db, rule, "own_flags")


def _findings(scratch: Scratch, known_jobs: Collection[str] | None) -> list[dict[str, Any]]:
    """Names may yet be declared, so unknown ones only warn."""
    db = scratch.db
    scratch.work_out("problem_flags")
    jobs = None if known_jobs is None else [job.lower() for job in known_jobs]
    scratch.give("flags", db.sql(read_sql(_SQL / "flags.sql"), params={"jobs": jobs}).to_arrow_table())
    scratch.work_out("scoped_flags")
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
        quantity=_USED_T if kind.has("disposition") else kind_sql.quoted(main) if main else "null",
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
        if kind.name == "meter_readings":
            total |= fetch(db, read_sql(_SQL / "register_rise.sql"), {"energy": total["measure"]})[0]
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
