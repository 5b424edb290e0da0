"""Part of the graph, in memory, for records that are in no store: files being checked, or a planned job."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa

from assets.asset import Work, make, needed
from assets.graph import define_macros, graph
from assets.ingest.reconciling import SOURCES
from assets.inputs import Inputs
from ledger.database import connect, load_rows
from schemas.arrow import stored_schema
from schemas.kinds import KINDS
from schemas.project import Project


class Scratch:
    def __init__(self, work: Work) -> None:
        self.db, self._work, self._there = work.db, work, {"sources"}
        self._coming: dict[str, Future[pa.Table]] = {}

    def give(self, table: str, rows: pa.Table) -> None:
        self.db.from_arrow(rows).create(table)
        self._there.add(table)

    def promise(self, table: str, rows: Future[pa.Table]) -> None:
        """It is waited for only when something reads it."""
        self._coming[table] = rows
        self._there.add(table)

    def work_out(self, *wanted: str) -> None:
        """Make these tables, and those that they rest on."""
        for part in needed((part for part in graph().parts if part.makes[0] not in self._there), wanted):
            for table in part.reads & self._coming.keys():
                self.give(table, self._coming.pop(table).result())
            make(part, self._work)
            self._there |= set(part.makes)


@contextmanager
def open_scratch(
    project: Project, records: Mapping[str, pa.Table], sources: Iterable[Mapping[str, Any]]
) -> Iterator[Scratch]:
    with connect() as db:
        define_macros(db)
        load_rows(db, "sources", SOURCES, sources)
        scratch = Scratch(Work(db, Inputs(b"", [], [], Path, date.today()).with_project(project)))
        for name, kind in KINDS.items():
            scratch.give(f"read_{name}", records.get(name) or stored_schema(kind).empty_table())
        yield scratch
