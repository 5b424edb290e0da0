"""The inventory's files in a run folder. docs/inventory.md lists their columns."""

from pathlib import Path
from typing import Any

from ledger.database import Database, connect, fetch, parquet
from ledger.runs import Run
from schemas.kinds import air

SUMMARY = "inventory.json"
TABLES = ("lines", "savings", "months", "compounds", "processes", "factors", "factor_inputs")
_KINDS = {kind.name for kind in (air.STACK_TESTS, air.ASPHALT_USAGE, air.LOAD_OUT_TESTS, air.EXPOSURE_SAMPLES)}


def table_path(folder: Path, table: str) -> Path:
    return folder / f"inventory_{table}.parquet"


def open_inventory(run: Run) -> Database:
    """A connection with a view of each of TABLES. They are there only where inventory.json says `has_records`."""
    db = connect()
    for table in TABLES:
        if (path := table_path(run.folder, table)).exists():  # an earlier release's run has no processes
            db.execute(f"create view {table} as from {parquet(path)}")
    return db


def read_inventory(run: Run) -> dict[str, Any]:
    """inventory.json, with the findings that bear on it: its own, those on air records, and any that block."""
    files = {source["file"] for source in run.sources if source["kind"] in _KINDS}
    findings = [
        finding
        for finding in run.results["findings"]
        if finding["rule"].startswith("air_") or finding["file"] in files or finding["severity"] == "block"
    ]
    return dict(run.read_json(SUMMARY), findings=findings)


def read_details(run: Run) -> dict[str, list[dict[str, Any]]]:
    """The long tables that inventory.json leaves to Parquet."""
    if not run.read_json(SUMMARY)["has_records"]:
        return {"months": [], "compounds": [], "processes": []}
    with open_inventory(run) as db:
        return {
            "months": fetch(
                db, "select * exclude (is_latest) from months order by plant, county, month, source, pollutant"
            ),
            "compounds": fetch(db, "from compounds order by plant, year, source, compound"),
            "processes": read_processes(run),
        }


def read_processes(run: Run, year: int | None = None) -> list[dict[str, Any]]:
    """The annual report of each plant on AP-42's whole table: a row for each year, process and pollutant."""
    path = table_path(run.folder, "processes")
    if not path.exists():
        return []
    with connect() as db:
        chosen = f"from {parquet(path)} where coalesce(year = $year, true) order by plant, year, source, scc, pollutant"
        return fetch(db, chosen, {"year": year})
