"""What a report may know: one run folder, seen through the months that it reports."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import fsum
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ledger.database import Database, fetch, load_rows, read_sql
from ledger.runs import Run
from ledger.statements.wording import facts_by_place

if TYPE_CHECKING:
    from reports.monitoring.part import Part

Row = Mapping[str, Any]
_SQL = Path(__file__).parent / "sql"
UNRECONCILED = "unreconciled"  # the source of a line that charges the difference between two records
_FIRST_MONTH, _LAST_MONTH = "0000-01", "9999-12"
_VERDICTS = {"method": "varchar", "credit_unit": "varchar", "month": "date", "is_held": "boolean", "counts": "boolean"}


class Period:
    def __init__(
        self,
        run: Run,
        db: Database,
        parts: "Mapping[str, Part]",
        statement: Row | None = None,
        verdicts: Sequence[Row] = (),
        only: str | None = None,
    ) -> None:
        """With no statement, the period is all that the run covers.

        `verdicts` says which units' months a statement's books hold and count. `only` keeps to one method.
        """
        self.run = run
        self.parts = parts
        self.only = only
        self.results = run.results
        self.project: Row = run.results["project"]
        self.first: str = statement["from"] if statement else _FIRST_MONTH
        self.last: str = statement["through"] if statement else _LAST_MONTH
        self._statement = statement or {}
        self._db = db
        self._rows: dict[str, list[dict[str, Any]]] = {}
        load_rows(db, "verdicts", _VERDICTS, verdicts)
        load_rows(db, "adjusted", {"method": "varchar", "credit_unit": "varchar"}, self.adjusted)
        db.execute(read_sql(_SQL / "period_lines.sql"), {"first": self.first, "last": self.last, "only": only})

    def own(self, rows: Iterable[Row]) -> list[Row]:
        """Those of the report's methods."""
        return [row for row in rows if self.only is None or row["method"] in (None, self.only)]

    def stated(self, field: str) -> list[Row]:
        """One of the statement's lists. An older statement lacks some."""
        return self.own(self._statement.get(field, []))

    @property
    def adjusted(self) -> list[Row]:
        return [*self.stated("adjustments"), *self.stated("rises")]

    @property
    def uncorroborated(self) -> list[Row]:
        facts = self.stated("uncorroborated") if self._statement else self.own(self.results.get("uncorroborated", []))
        return [*facts_by_place(facts)]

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
        return self.query("months", method)

    @cached_property
    def findings(self) -> list[Row]:
        """Those on the period's records, those that hold one of its units, and those that its statement left open."""
        units = {(row["method"], row["credit_unit"]) for row in self.query("units")}
        left_open = {finding["id"] for finding in self._statement.get("open_findings", [])}
        return [
            finding
            for finding in filter(self._concerns, self.results["findings"])
            if finding["id"] in left_open
            or self.overlaps(finding["first_month"], finding["last_month"])
            or any((held["method"], held["credit_unit"]) in units for held in finding["holds"])
        ]

    def _concerns(self, finding: Row) -> bool:
        """Unless it is plainly another method's, by what it holds, its check, its plants or its job."""
        if self.only is None or finding["holds"]:
            return self.only is None or bool(self.own(finding["holds"]))
        rules, plants, jobs = self._foreign
        if finding["plants"]:
            return finding["rule"] not in rules and not plants.issuperset(finding["plants"])
        return finding["rule"] not in rules and finding.get("about", {}).get("job") not in jobs

    @cached_property
    def _foreign(self) -> tuple[set[str], ...]:
        rules, units = self.results["rules"], self.results["units"]
        return (
            set(distinct(rules, "rule")) - set(distinct(self.own(rules), "rule")),
            *(
                {unit[name] for unit in units} - {None, *(own[name] for own in self.own(units))}
                for name in ("plant", "job")
            ),
        )

    @cached_property
    def methods(self) -> list[str]:
        """Those with a line, a credit unit or an adjustment in the period; or else all that were ever credited."""
        units = (unit for unit in self.results["units"] if self.overlaps(unit["first_month"], unit["last_month"]))
        active = self.own((*self.months(), *units, *self.adjusted)) or self.stated("credits")
        return [method for method in self.results["methods"] if method in distinct(active, "method")]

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
