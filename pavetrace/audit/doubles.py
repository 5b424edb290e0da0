"""Finds the same work or serials in two projects. It compares records as read, so no way of saving a file hides one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product, takewhile
from pathlib import Path
from typing import Any

import pyarrow as pa

from assets.asset import Place
from assets.ingest.packs import read_packs
from ledger.database import connect, fetch, read_sql
from ledger.statements.books import open_books
from ledger.statements.chain import Statement
from ledger.statements.serials import serial_of
from pavetrace.audit.recompute import SQL, frozen_inputs
from reports.text import counted

_TABLES = {"manifests": ("tickets", "ticket"), "production": ("production", "production day")}


@dataclass(frozen=True, eq=False)
class Claim:
    """A project's statements, once they are verified."""

    name: str
    statements: Sequence[Statement]
    original: Callable[[str], Path]
    scratch: Path  # where verifying it left the records as read


class Claims:
    def __init__(self) -> None:
        self._read: dict[tuple[Claim, int], dict[str, pa.Table]] = {}

    def compare(self, one: Claim, other: Claim) -> Iterator[tuple[str, bool]]:
        """What both claim, and whether that is sure. Statements that both hold are one history, and no duplicate."""
        pairs = zip(one.statements, other.statements, strict=False)
        common = len(list(takewhile(lambda pair: pair[0].data["sha256"] == pair[1].data["sha256"], pairs)))
        if common in (len(one.statements), len(other.statements)):
            return
        both = f"{one.name} and {other.name} both"
        for serials in _shared_serials(one.statements[common:], other.statements[common:]):
            yield f"{both} number {serials}.", True
        records = [self._records(claim, common) for claim in (one, other)]
        for kind, (table, noun) in _TABLES.items():
            if all(kind in each for each in records):
                with connect() as db:
                    for side, each in enumerate(records):
                        db.register(f"{table}_{side}", each[kind])
                    shared = fetch(db, read_sql(SQL / f"shared_{table}.sql"))
                for is_sure in (True, False):
                    if rows := [row for row in shared if row["is_sure"] == is_sure]:
                        yield _described(both, noun, rows), is_sure

    def _records(self, claim: Claim, common: int) -> dict[str, pa.Table]:
        if (claim, common) not in self._read:
            self._read[claim, common] = _claimed_records(claim, claim.statements[common - 1] if common else None)
        return self._read[claim, common]


def _claimed_records(claim: Claim, after: Statement | None) -> dict[str, pa.Table]:
    last, records = claim.statements[-1], {}
    packs = read_packs(frozen_inputs(last, claim.original, last.folder / "factors"), Place(claim.scratch / "records"))
    with open_books(last.run, last.data["through"], None) as books:
        for kind in _TABLES:
            if paths := [str(path) for pack in packs if (path := pack.path(kind))]:
                given = {"paths": paths, "after": after.data["through"] if after else "", "kind": kind}
                records[kind] = books.db.sql(read_sql(SQL / "claimed.sql"), params=given).to_arrow_table()
    return records


def _shared_serials(one: Sequence[Statement], other: Sequence[Statement]) -> Iterator[str]:
    def spans(statements: Sequence[Statement]) -> list[tuple[tuple[str, str, int], int, int]]:
        return [
            ((each.data["code"].upper(), credit["method"], credit["vintage"]), before + 1, before + credit["tonnes"])
            for each in statements
            for credit in each.data["credits"]
            for before in [credit["numbered_before"]]
        ]

    for (year, *first), (other_year, *second) in product(spans(one), spans(other)):
        start, end = max(first[0], second[0]), min(first[1], second[1])
        if year == other_year and start <= end:
            yield f"the serials {serial_of(*year, start)} to {serial_of(*year, end)}"


def _described(both: str, noun: str, rows: list[dict[str, Any]]) -> str:
    first = rows[0]
    places = f"{first['file']}, row {first['row']} and {first['other_file']}, row {first['other_row']}"
    doubt = "" if first["is_sure"] else " That may be chance: ask."
    return f"{both} claim {counted(len(rows), noun)}, such as {first['what']} on {first['date']} ({places}).{doubt}"
