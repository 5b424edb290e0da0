"""The package's ledger as plain tables, and the sample of records to vouch."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from assets.ingest.origins import as_stored
from assets.ingest.packs import TABLES_PER_UPLOAD
from assets.inputs import Inputs
from ledger.database import Database, fetch, literal, load_rows, read_sql, write_parquet
from ledger.statements.chain import Statement
from ledger.statements.serials import serial_of, tonnes_between
from pavetrace.audit.bag import original_path
from pavetrace.audit.rereading import read_again
from pavetrace.audit.reversals import Reversals
from schemas.units import ratio

SQL = Path(__file__).parent / "sql"
_SERIALS = {
    **dict.fromkeys(("statement", "first_serial", "last_serial", "lot", "credit_unit", "role"), "varchar"),
    **dict.fromkeys(("part", "from_kg", "to_kg", "reduction_kg", "reversed_kg"), "double"),
    "reversed_by": "varchar",
}
_SAMPLE = {
    **dict.fromkeys(("kind", "reference", "date", "supplier", "plant", "job", "item"), "varchar"),
    **{"quantity": "double", "unit": "varchar", "short_tons": "double", "distance_mi": "double", "kg_co2e": "double"},
    **{"file": "varchar", "sheet": "varchar", "row": "integer", "original": "varchar", "vouched": "varchar"},
}


def write_ledger(db: Database, statements: Sequence[Statement], folder: Path) -> None:
    """`db` holds the last statement's books, and `all_entries`."""
    folder.mkdir()
    write_parquet(db, read_sql(SQL / "lines.sql"), folder / "lines.parquet")
    write_csv(db, read_sql(SQL / "lines.sql"), folder / "lines.csv")
    write_csv(db, read_sql(SQL / "factors.sql"), folder / "factors.csv")
    write_csv(db, read_sql(SQL / "entries.sql"), folder / "entries.csv")
    reversals = Reversals(db, statements)
    load_rows(db, "serials", _SERIALS, (row | reversals.of(row) for each in statements for row in stretch_rows(each)))
    write_csv(db, "from serials order by statement, first_serial, role desc, from_kg, lot", folder / "serials.csv")


def write_csv(db: Database, query: str, path: Path) -> None:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    columns = ", ".join(
        rf"""regexp_replace("{name}", '^(\s*[=+\-@]|[\t\r])', '''\1') as "{name}" """
        if kind == "VARCHAR"
        else f'"{name}"'
        for name, kind, *_ in db.execute(f"describe {query}").fetchall()
    )
    db.execute(f"copy (select {columns} from ({query})) to {literal(path)} (format csv, header)")


def write_sample(db: Database, statement: Statement, inputs: Inputs, seed: str, size: int, path: Path) -> int:
    """The values are read from the originals again, so that the auditor sees what the calculation saw."""
    drawn = fetch(db, read_sql(SQL / "sample.sql"), {"statement": statement.name, "seed": seed, "size": size})
    uploads = {upload.number: upload for upload in inputs.uploads}
    rows = []
    for number, picks in groupby(sorted(drawn, key=lambda pick: pick["record_id"]), lambda pick: pick["upload"]):
        upload = uploads[number]
        tables = read_again(inputs, upload)
        original = original_path({"file": upload.file, "sha256": upload.sha256, "size_bytes": upload.size_bytes})
        for pick in picks:
            by_kind, _ = as_stored({pick["source_id"]: tables[pick["source_id"] % TABLES_PER_UPLOAD]})
            position = pick["record_id"] - (pick["source_id"] << 32)
            found = [row for records in by_kind.values() for row in records.slice(position, 1).to_pylist()]
            rows.append(pick | {"original": original} | (_to_vouch(found[0]) if found else {}))
    rounded = ({name: round(v, 3) if isinstance(v, float) else v for name, v in row.items()} for row in rows)
    load_rows(db, "sample", _SAMPLE, rounded)
    write_csv(db, "from sample order by kind, file, sheet, row", path)
    return len(rows)


def _to_vouch(record: dict[str, Any]) -> dict[str, Any]:
    if "ticket" in record:
        net_t = record["net_t"]
        mass = {"quantity": net_t, "unit": "t", "short_tons": net_t and net_t * ratio("t", "short_ton")}
        return record | mass | {"reference": record["ticket"], "item": record["material"]}
    days = f"{record['start']} to {record['end']}"
    return record | {"reference": record["invoice"] or record["meter"], "date": days, "item": record["energy"]}


def stretch_rows(statement: Statement) -> list[dict[str, Any]]:
    lots = {lot["id"]: lot for lot in statement.allocation["lots"]}
    rows = []
    for stretch in statement.allocation["stretches"]:
        first, last = (
            serial_of(statement.data["code"], stretch["method"], stretch["vintage"], number)
            for number in tonnes_between(stretch["from_kg"], stretch["to_kg"])
        )
        lot = lots[stretch["lot"]]
        rows.append(
            stretch
            | {"statement": statement.name, "first_serial": first, "last_serial": last}
            | {"credit_unit": lot["credit_unit"], "reduction_kg": lot["reduction_kg"] * stretch["part"]}
        )
    return rows
