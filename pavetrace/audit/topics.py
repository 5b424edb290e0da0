"""Finds the subject that a person names, puts it in words, and says whose plant it is."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assets.ingest.packs import kept_packs
from ledger.database import connect, fetch, parquet, read_sql
from ledger.decision_words import decision_in_words
from ledger.decisions import Decision, find_upload, read_decisions, split_row
from ledger.runs import Run
from ledger.statements.chain import find_statement, read_statements
from ledger.store import Store
from ledger.subjects import Subject
from ledger.trace.serial import trace_serial
from ledger.uploads import Upload, read_uploads
from pavetrace.audit.evidence import newest_run
from pavetrace.audit.records import Record, Records
from reports.text import significant
from schemas.errors import Refusal, suggestion


@dataclass(frozen=True)
class Topic:
    subject: Subject
    about: str
    plant: str | None = None  # None: no plant's, or several plants'
    record: Record | None = None


def row_named(store: Store, reference: str, sheet: str | None = None) -> Subject:
    """FILE:ROW, as `trace` and `withdraw` take it."""
    name, row = split_row(reference)
    if row is None:
        raise Refusal(f"Name a row as FILE:ROW, such as {name}:2.")
    upload, file = find_upload(read_uploads(store), name)
    rows = {
        Subject.of_row(source | {"row": row})
        for source in newest_run(store).sources
        if source["upload"] == upload.number
        and file in (upload.file, source["file"])
        and sheet in (None, source["sheet"])
        and any(first <= row <= last for first, last in source["row_spans"])
    }
    if len(rows) > 1:
        raise Refusal(f"That could be {' or '.join(sorted(map(str, rows)))}. Name the member, or add --sheet.")
    if not rows:
        raise Refusal(f"The last run read no record from row {row} of {file}. Check the row, or run first.")
    return rows.pop()


def topic_of(store: Store, subject: Subject) -> Topic:
    """A distance is named by any row that gives it."""
    match subject.type:
        case "row":
            return _row(store, subject)
        case "distance":
            row = _row(store, Subject("row", subject.name, subject.sha256, subject.sheet, subject.row))
            if row.record is None or (route := row.record.route) is None:
                raise Refusal(f"{row.subject} gives no distance. Name a ticket or a job's row.")
            return Topic(route, str(route), row.plant, row.record)
        case "job":
            return _job(store, subject.name)
        case "factor":
            return _factor(store, subject.name)
        case "decision":
            return _decision(store, subject.name)
        case "tonne":
            traced = trace_serial(store, subject.name)
            plants = {line["plant"] for line in traced["lines"] if line["credit_unit"] in traced["credit_units"]}
            about = f"Tonne {traced['serial']}, from {', '.join(filter(None, traced['credit_units']))}"
            return Topic(Subject("tonne", traced["serial"]), about, plants.pop() if len(plants) == 1 else None)
    data = find_statement(read_statements(store), subject.name).data
    about = f"Statement {data['statement']}, {data['from']} to {data['through']}"
    return Topic(Subject("statement", data["statement"]), about)


def map_routes(store: Store, run: Run) -> dict[Subject, Record]:
    """Each with a ticket that gives it. It takes the run's typed records, so it reads no original."""
    records = Records(store, run)
    packs = kept_packs((Upload(**each) for each in run.inputs["uploads"]), records.project, store.cache)
    paths = [path for pack in packs if (path := pack.path("manifests"))]
    if not paths:
        return {}
    with connect() as db:
        db.execute(f"create view tickets as from {parquet(*paths)}")
        db.execute(f"create view charges as from {parquet(run.folder / 'charges.parquet')}")
        rows = fetch(db, read_sql(Path(__file__).parent / "sql" / "map_routes.sql"))
    sources = (records.sources[row["source_id"]] for row in rows)
    tickets = (Record(Subject.of_row(source | row), source, row) for source, row in zip(sources, rows, strict=True))
    return {ticket.route: ticket for ticket in tickets if ticket.route}


def factors_of(run: Run) -> list[dict[str, Any]]:
    with connect() as db:
        factors = fetch(db, f"from {parquet(run.folder / 'factors.parquet')} order by name, value, key")
    return [
        each | {"about": f"Factor {each['name']}, {significant(each['value'], 6)} {each['unit']}"} for each in factors
    ]


def about_decision(number: int, decision: Decision) -> str:
    return f"Decision {number}: {decision_in_words(decision)}"


def _row(store: Store, subject: Subject) -> Topic:
    # New reading settings can leave no record where a closed statement had one.
    runs = (newest_run(store), *(statement.run for statement in reversed(read_statements(store))))
    readings = [Records(store, run) for run in runs]
    records = next((each for each in readings if each.source_of(subject)), readings[0])
    record = records.at(subject)
    return Topic(subject, record.about, records.plant_of(record), record)


def _job(store: Store, name: str) -> Topic:
    run = newest_run(store)
    query = f"""
        select job, file, sha256, sheet, row from {parquet(run.folder / "job_rows.parquet")}
        join {parquet(run.folder / "sources.parquet")} on source_id = source_of(record_id) order by record_id
    """
    with connect() as db:
        rows = {row["job"].casefold(): row for row in fetch(db, query)}
    if (row := rows.get(name.casefold())) is None:
        raise Refusal(f"The jobs file has no job {name}.{suggestion(name, (row['job'] for row in rows.values()))}")
    of_row = _row(store, Subject.of_row(row))
    return Topic(Subject("job", row["job"]), of_row.about, of_row.plant, of_row.record)


def _factor(store: Store, name: str) -> Topic:
    """By its key, or by a name that only one factor has."""
    names: list[str] = []
    for run in (newest_run(store), *(statement.run for statement in reversed(read_statements(store)))):
        factors = factors_of(run)
        found = [factor for factor in factors if name in (factor["key"], factor["name"])]
        if len(found) > 1:
            listed = "".join(f"\n  {factor['key']}  {factor['about']}" for factor in found[:12])
            raise Refusal(f"Several factors are named {name}. Give the key of one:{listed}")
        if found:
            return Topic(Subject("factor", found[0]["key"]), found[0]["about"])
        names += [factor["name"] for factor in factors]
    raise Refusal(f"No factor in use has the name or key {name}.{suggestion(name, names)}")


def _decision(store: Store, name: str) -> Topic:
    decisions = {str(number): decision for number, decision in enumerate(read_decisions(store), 1)}
    if name not in decisions:
        raise Refusal(f"There is no decision {name}. They are numbered from 1, and there are {len(decisions)}.")
    decision = decisions[name]
    plants = {row.get("plant") for row in decision.detail("rows") or ()}
    plants = plants or {upload.plant for upload in read_uploads(store) if upload.number == decision.upload}
    plant = plants.pop() if len(plants) == 1 else None
    return Topic(Subject("decision", name), about_decision(int(name), decision), plant)
