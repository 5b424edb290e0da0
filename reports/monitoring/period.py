"""What a report may know: one run folder, seen through the months that it reports."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from math import fsum
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ledger.database import Database, fetch, read_sql
from ledger.runs import Run

if TYPE_CHECKING:
    from reports.monitoring.part import Part

Row = Mapping[str, Any]
_SQL = Path(__file__).parent / "sql"
_FIRST_MONTH, _LAST_MONTH = "0000-01", "9999-12"


class Period:
    def __init__(self, run: Run, db: Database, parts: "Mapping[str, Part]", statement: Row | None = None) -> None:
        """With no statement, the period is all that the run covers."""
        self.run = run
        self.parts = parts
        self.results = run.results
        self.project: Row = run.results["project"]
        self.first: str = statement["from"] if statement else _FIRST_MONTH
        self.last: str = statement["through"] if statement else _LAST_MONTH
        self._left_open = {finding["id"] for finding in statement["open_findings"]} if statement else set()
        self._db = db
        self._rows: dict[str, list[dict[str, Any]]] = {}
        db.execute(read_sql(_SQL / "period_lines.sql"), {"first": self.first, "last": self.last})

    def query(self, name: str | Path, method: str | None = None, **parameters: Any) -> list[Row]:
        """The rows of sql/<name>.sql or of a method's own query, or those of one method."""
        key = repr((name, parameters))
        if key not in self._rows:
            self._rows[key] = fetch(
                self._db, read_sql(name if isinstance(name, Path) else _SQL / f"{name}.sql"), parameters or None
            )
        return [row for row in self._rows[key] if method is None or row["method"] == method]

    def overlaps(self, first: str | None, last: str | None) -> bool:
        """Takes months or dates. An open end reaches everywhere."""
        return (first or _FIRST_MONTH)[:7] <= self.last and (last or _LAST_MONTH)[:7] >= self.first

    def months(self, method: str | None = None) -> list[Row]:
        months = (row for row in self.results["months"] if self.overlaps(row["month"], row["month"]))
        return [row for row in months if method in (None, row["method"])]

    @cached_property
    def findings(self) -> list[Row]:
        """Those on the period's records, those that hold one of its units, and those that its statement left open."""
        units = {(row["method"], row["credit_unit"]) for row in self.query("units")}
        return [
            finding
            for finding in self.results["findings"]
            if finding["id"] in self._left_open
            or self.overlaps(finding["first_month"], finding["last_month"])
            or any((held["method"], held["credit_unit"]) in units for held in finding["holds"])
        ]

    @cached_property
    def methods(self) -> list[str]:
        """Those with a line or a credit unit in the period, in the run's order."""
        units = (unit for unit in self.results["units"] if self.overlaps(unit["first_month"], unit["last_month"]))
        active = {row["method"] for row in (*self.months(), *units)}
        return [method for method in self.results["methods"] if method in active]

    def title(self, method: str) -> str:
        return str(self.results["methods"][method]["title"])

    @cached_property
    def span(self) -> str:
        months = sorted(row["month"] for row in self.months())
        first = self.first if self.first != _FIRST_MONTH else months and months[0]
        last = self.last if self.last != _LAST_MONTH else months and months[-1]
        return "no credited months" if not (first and last) else str(first) if first == last else f"{first} to {last}"


def total(rows: Iterable[Row], column: str, **equal_to: Any) -> float:
    return fsum(row[column] or 0 for row in rows if all(row[name] == value for name, value in equal_to.items()))


def distinct(rows: Iterable[Row], column: str) -> list[Any]:
    return sorted({row[column] for row in rows})
