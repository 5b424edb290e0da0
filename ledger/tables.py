"""One SQL file makes one table, and has its name. What a query reads sets its place in the order.

A file holds a bare query, and its first line gives the grain: "-- One row for each ...". It makes a table, unless a
later line of its opening comment says otherwise:

    -- form: view       worked out wherever it is read, and never stored
    -- form: file       too large for memory: written straight to Parquet
    -- takes: weights   a table macro, called with the name of a table, which it reads with query_table(weights)

A folder's macros.sql holds scalar macros, and is no table.
"""

import json
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Protocol, TypeVar

import duckdb

from ledger import database
from ledger.database import Database, literal

_TABLE = re.compile(r'"table_name":"(\w+)"')
_OWN = re.compile(r'"key":"(\w+)"')  # a query's own named steps
_FUNCTION = re.compile(r'"function_name":"(\w+)"')
_PASSED = re.compile(r"\b(?:from|join)\s+(\w+)\('(\w+)'\)")


class GraphError(Exception):
    """A fault in the product's own queries. It is raised when they are loaded."""


class Maker(Protocol):
    @property
    def makes(self) -> tuple[str, ...]: ...
    @property
    def reads(self) -> frozenset[str]: ...


M = TypeVar("M", bound=Maker)


@dataclass(frozen=True)
class Query:
    name: str
    source: Path | str  # a file, or text made from the declarations
    reads: frozenset[str]
    calls: frozenset[str]  # functions and macros

    @property
    def makes(self) -> tuple[str, ...]:
        return (self.name,)

    @property
    def sql(self) -> str:
        return _text(self.source)

    @property
    def grain(self) -> str:
        return self.sql.partition("\n")[0].removeprefix("-- ")

    @cached_property
    def form(self) -> str:
        return "view" if self.header("takes") else self.header("form") or "table"

    def header(self, key: str) -> str | None:
        found = re.search(rf"^-- {key}: (.+)$", self.sql, re.MULTILINE)
        return found and found[1]

    def create(self, db: Database) -> None:
        """In memory. With nowhere to write it, a file is a view."""
        if takes := self.header("takes"):
            db.execute(f"create macro {self.name}({takes}) as table {self.sql}")
        else:
            db.execute(f"create {'table' if self.form == 'table' else 'view'} {self.name} as {self.sql}")


def parse_queries(sources: dict[str, Path | str]) -> list[Query]:
    """DuckDB's own parser says what each reads."""
    texts = {name: _text(source) for name, source in sources.items()}
    listed = literal(json.dumps(list(texts.values())))
    parsed = _parser().cursor().execute(f"select json_serialize_sql(unnest({listed}::json::varchar[]))").fetchall()
    queries = []
    for (name, sql), (tree,) in zip(texts.items(), parsed, strict=True):
        if tree.startswith('{"error":true'):
            raise GraphError(f"{sources[name]} is not one query: {json.loads(tree)['error_message']}")
        passed = {table for call in _PASSED.findall(sql) for table in call}
        reads = (set(_TABLE.findall(tree)) | passed) - set(_OWN.findall(tree))
        queries.append(Query(name, sources[name], frozenset(reads), frozenset(_FUNCTION.findall(tree))))
    return queries


@cache
def load_queries(folder: Path) -> tuple[Query, ...]:
    paths = sorted(path for path in folder.glob("*.sql") if path.stem != "macros")
    return tuple(parse_queries({path.stem: path for path in paths})) if paths else ()


def in_order(makers: Iterable[M], given: Collection[str] = ()) -> list[M]:
    """Each after those that make what it reads. `given` names the tables that are there already."""
    listed = list(makers)
    made_by: dict[str, int] = {}
    for at, maker in enumerate(listed):
        for table in maker.makes:
            if made_by.setdefault(table, at) != at:
                raise GraphError(f"The table {table} is made twice.")
    for maker in listed:
        if unknown := sorted(table for table in maker.reads if table not in made_by and table not in given):
            raise GraphError(f"{maker.makes[0]} reads {', '.join(unknown)}, which nothing makes.")
    needs = {at: sorted(made_by[table] for table in maker.reads & made_by.keys()) for at, maker in enumerate(listed)}
    try:
        return [listed[at] for at in TopologicalSorter(needs).static_order()]
    except CycleError as cycle:
        raise GraphError(f"A cycle: {' -> '.join(listed[at].makes[0] for at in cycle.args[1])}.") from None


def make_tables(db: Database, folder: Path, given: Collection[str] = ()) -> None:
    """A folder's macros, then its tables."""
    if (macros := folder / "macros.sql").exists():
        db.execute(database.read_sql(macros))
    for query in in_order(load_queries(folder), given):
        query.create(db)


def _text(source: Path | str) -> str:
    return (database.read_sql(source) if isinstance(source, Path) else source).rstrip().removesuffix(";") + "\n"


@cache
def _parser() -> Database:
    return duckdb.connect(config={"autoinstall_known_extensions": False, "threads": 1})
