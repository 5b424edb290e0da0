"""DuckDB, set up one way for every user of it."""

import json
import os
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import duckdb

Database = duckdb.DuckDBPyConnection
SQL = Path(__file__).parent / "sql"
# Each thread needs its own buffers, so the cap on memory needs one on threads.
_BOUNDED: dict[str, Any] = {"memory_limit": "750MB", "threads": min(os.cpu_count() or 1, 4)}


def connect(spill: Path | None = None) -> Database:
    """An in-memory database that downloads nothing. With `spill`, memory is capped and the rest goes there."""
    config: dict[str, Any] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "python_enable_replacements": False,
        "preserve_insertion_order": False,
        "temp_directory": str(spill or ""),
    }
    db = duckdb.connect(config=config | (_BOUNDED if spill else {}))
    db.execute("set enable_progress_bar = false")
    db.execute(read_sql(SQL / "macros.sql"))
    return db


def cursor_of(db: Database) -> Database:
    """For another thread. It shares the tables and macros, but not the variables."""
    return db.cursor().execute("set enable_progress_bar = false")


def threads() -> int:
    return int(_BOUNDED["threads"])


@cache
def read_sql(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def fetch(db: Database, sql: str, parameters: Any = None) -> list[dict[str, Any]]:
    cursor = db.execute(sql, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def scalar(db: Database, sql: str, parameters: Any = None) -> Any:
    return db.execute(sql, parameters).fetchall()[0][0]


def literal(text: object) -> str:
    """Text as a SQL string, for the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"


def parquet(*paths: Path) -> str:
    """A table expression for exactly these files, whatever characters their folders' names hold."""
    exact = ("".join(f"[{c}]" if c in "*?[" else c for c in path.as_posix()) for path in paths)
    return f"read_parquet([{', '.join(map(literal, exact))}], hive_partitioning = false)"


def write_parquet(db: Database, query: str, path: Path) -> None:
    db.execute(f"copy ({query}) to {literal(path)} (format parquet)")


def load_rows(db: Database, table: str, columns: Mapping[str, str], rows: Iterable[Mapping[str, Any]]) -> None:
    """Make a small table from Python values. Keys that are not in `columns` are left out."""
    data = [{name: row.get(name) for name in columns} for row in rows]
    if not data:
        create_empty(db, table, columns)
        return
    text, structure = (literal(json.dumps(each, default=str)) for each in (data, [columns]))
    db.execute(
        f"create or replace table {table} as select entry.* "
        f"from (select unnest(from_json_strict({text}, {structure})) as entry)"
    )


def create_empty(db: Database, table: str, columns: Mapping[str, str]) -> None:
    typed = ", ".join(f'"{name}" {kind}' for name, kind in columns.items())
    db.execute(f"create or replace table {table} ({typed})")
