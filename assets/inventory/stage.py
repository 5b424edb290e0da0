"""Works out the inventory in a schema of its own, and writes its files beside the crediting ledger's."""

from pathlib import Path
from typing import Any

import duckdb

from assets.inputs import Inputs
from assets.inventory import factors, settings
from assets.methods.factor_book import FactorBook
from ledger.database import Database, fetch, load_rows, parquet, read_sql, scalar, write_parquet
from ledger.files import to_json, write_atomically
from ledger.tables import in_order, load_queries
from reports.inventory.files import SUMMARY, TABLES, table_path

SQL = Path(__file__).parent / "sql"
_RESULTS = sorted((SQL / "results").glob("*.sql"))
_FILES = {  # each table's name in the run folder
    "air_lines": "lines",
    "savings": "savings",
    "air_months": "months",
    "compounds": "compounds",
    "process_years": "processes",
    "used_factors": "factors",
    "air_factor_inputs": "factor_inputs",
}


def take_inventory(ledger: Database, inputs: Inputs, folder: Path) -> dict[str, Any]:
    """Returns the content of inventory.json. A failure leaves it empty, with a warning; the run goes on."""
    summary: dict[str, Any] = {path.stem: [] for path in _RESULTS}
    summary |= {"currency": inputs.project.inventory.currency, "has_records": False, "failure": None}
    # A second connection has its own search path, so no name here can hide one of the ledger's.
    with ledger.cursor() as db:
        db.execute("set enable_progress_bar = false; create schema air; set search_path = 'air,main'")
        try:
            if scalar(db, read_sql(SQL / "before" / "has_records.sql")):
                computed = summary | _compute(db, inputs, folder) | {"has_records": True}
                to_json(computed)  # refuses a number that is not finite
                summary = computed
        except duckdb.IOException:  # a full disk is the whole run's trouble
            raise
        except (duckdb.Error, ValueError) as error:
            summary["failure"] = str(error).partition("\n")[0]
            db.execute("drop schema air cascade; create schema air")
            for table in TABLES:
                table_path(folder, table).unlink(missing_ok=True)
        if summary["has_records"] or summary["failure"]:
            load_rows(db, "air.outcome", {"failure": "varchar"}, [summary])
    write_atomically(folder / SUMMARY, to_json(summary))
    return summary


def reads() -> frozenset[str]:
    """The run's tables that the inventory rests on."""
    queries = [query for folder in (SQL / "before", SQL, SQL / "results") for query in load_queries(folder)]
    own = {*factors.TABLES, *settings.TABLES, *(query.name for query in load_queries(SQL))}
    return frozenset(table for query in queries for table in query.reads) - own


def _compute(db: Database, inputs: Inputs, folder: Path) -> dict[str, Any]:
    plants = [row["plant"] for row in fetch(db, read_sql(SQL / "before" / "air_plants.sql"))]
    book = FactorBook(inputs.project, inputs.library, {}, plants)
    sites = [settings.site_of(inputs.project, plant, inputs.edition) for plant in book.plants]
    factors.load_factors(db, book, sites)
    settings.load_settings(db, book, sites)
    db.execute(read_sql(SQL / "macros.sql"))
    for query in in_order(load_queries(SQL), {*reads(), *factors.TABLES, *settings.TABLES}):
        if query.form == "file":
            path = table_path(folder, _FILES[query.name])
            write_parquet(db, query.sql, path)
            db.execute(f"create view {query.name} as from {parquet(path)}")
        else:
            query.create(db)
    return {path.stem: fetch(db, read_sql(path)) for path in _RESULTS}
