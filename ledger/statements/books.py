"""What a statement enters and numbers. It follows from its frozen run and the statement before, and nothing else."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import groupby
from math import fsum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ledger.database import Database, connect, fetch, literal, load_rows
from ledger.files import digest_of
from ledger.runs import Run
from ledger.statements.adjustments import Adjustments
from ledger.statements.allocation import Lot, allocate
from ledger.statements.chain import Statement, name_of
from ledger.statements.frozen import view_runs
from ledger.statements.numbering import number_tonnes
from ledger.statements.serials import KG_PER_T
from ledger.statements.shape import Credit, HeldUnit, Interval
from ledger.statements.uncertainty import Exposure, interval, read_exposures
from ledger.tables import make_tables
from schemas.editions import FIRST_EDITION

SQL = Path(__file__).parent / "sql"
TABLES = (
    *("charges", "rates", "rate_factors", "factors", "factor_inputs", "units", "sources"),
    *("changes", "finding_rows", "copies", "job_rows"),
)
_ROW_GROUP = 20_000  # small, so that a trace reads little beyond its own lots
_PERIODS = {"run": "integer", "edition": "integer"} | dict.fromkeys(
    ("first_month", "through", "crediting_start", "crediting_end"), "date"
)
_UNCLOSABLE = {"run": "integer", "method": "varchar", "plant": "varchar", "year": "integer"}
_HELD = """
    select
        method, credit_unit, exact_sum(if(counts, 0, reduction_kg)),
        exact_sum(if(counts or month <= closed_before(), 0, reduction_kg))
    from judged_lines where run = this_run() and is_held group by all order by all
"""
_UNRECONCILED = """
    select method, credit_unit, item, exact_sum(if(reversal, -reduction_kg, reduction_kg)) / 1000 as change_t
    from new_entries where source = 'unreconciled' group by all having abs(change_t) > 1e-7 order by change_t, 1, 2, 3
"""


class Books:
    def __init__(
        self, db: Database, run: Run, through: str, previous: Statement | None, *, assume_reason: bool = False
    ) -> None:
        self.db, self.run, self.through, self.previous = db, run, through, previous
        self.edition: int = run.inputs.get("edition", FIRST_EDITION)
        self.number = previous.number + 1 if previous else 1
        self._assume_reason = assume_reason
        closed = {self.number: (run, through)}
        if previous:
            closed[previous.number] = (previous.run, previous.data["through"])
        view_runs(db, {number: each[0] for number, each in closed.items()}, TABLES)
        load_rows(db, "periods", _PERIODS, ({"run": number} | _period(*each) for number, each in closed.items()))
        early = (
            row | {"run": number, "year": int(row["month"][:4])}
            for number, each in closed.items()
            for row in _unclosable(*each)
        )
        load_rows(db, "unclosable", _UNCLOSABLE, early)
        make_tables(db, SQL / "books", (*TABLES, "periods", "unclosable"))

    @cached_property
    def lots(self) -> list[Lot]:
        name = name_of(self.number)
        return [{"id": f"{name}/{lot.pop('lot')}"} | lot for lot in fetch(self.db, "from lots order by lot")]

    @cached_property
    def adjustments(self) -> Adjustments:
        return Adjustments(self.db, self.run, self.previous, self.lots, self.holds, self._assume_reason)

    @cached_property
    def credits(self) -> list[Credit]:
        code, earlier = self.run.results["project"]["code"], self.previous.data["credits"] if self.previous else []
        if self.edition == FIRST_EDITION:
            return number_tonnes(code, earlier, self.lots, self.edition)
        accounts = self.adjustments.accounts
        counted = [lot for lot in self.lots if lot["kind"] == "period"] + [
            {"method": each.method, "vintage": each.vintage, "kind": "adjustment", "reduction_kg": each.counted_kg}
            for each in accounts
        ]
        credits = number_tonnes(code, earlier, counted, self.edition)
        for credit in credits:
            own = (each for each in accounts if (each.method, each.vintage) == (credit["method"], credit["vintage"]))
            credit["waiting_t"] = fsum(each.waiting_kg for each in own) / KG_PER_T
            credit["uncertainty_pct"] = interval([credit], self._exposures)["uncertainty_pct"]
        return credits

    @cached_property
    def uncertainty(self) -> list[Interval]:
        entered = (each for each in self.credits if each["period_t"] or each["adjustment_t"] or each["tonnes"])
        return [interval(list(years), self._exposures) for _, years in groupby(entered, lambda each: each["method"])]

    @cached_property
    def _exposures(self) -> list[Exposure]:
        return read_exposures(self.db, self.run)

    @cached_property
    def allocation(self) -> dict[str, Any]:
        earlier = self.previous.allocation["lots"] if self.previous else []
        weighed = self.adjustments.accounts if self.edition > FIRST_EDITION else []
        settled = {lot["id"]: lot for account in weighed for lot in account.settled_lots()}
        earlier, entered = ([settled.get(lot["id"], lot) for lot in lots] for lots in (earlier, self.lots))
        return allocate(self.credits, earlier, entered)

    @cached_property
    def unclosable(self) -> list[dict[str, Any]]:
        """Months that may not be closed yet, as findings: one for each plant's year."""
        years = {}
        for row in sorted(_unclosable(self.run, self.through), key=lambda row: row["month"], reverse=True):
            years[row["method"], row["plant"], row["month"][:4]] = row["message"]
        return [
            {"id": digest_of(year)[:10], "rule": "unclosable", "file": None, "sheet": None, "row": None}
            | {"message": message, "year": year}
            for year, message in sorted(years.items())
        ]

    @cached_property
    def holds(self) -> dict[tuple[str, str], list[str]]:
        """The findings that hold each unit."""
        holds = defaultdict(list)
        for finding in self.run.results["findings"]:
            for unit in finding["holds"]:
                holds[unit["method"], unit["credit_unit"]].append(finding["id"])
        for finding in self.unclosable:
            for unit in self.run.results["units"]:
                if (unit["method"], unit["plant"], (unit["first_month"] or "")[:4]) == finding["year"]:
                    holds[unit["method"], unit["credit_unit"]].append(finding["id"])
        return holds

    @cached_property
    def left_held(self) -> list[HeldUnit]:
        units = []
        for method, name, held_kg, newly_held_kg in self.db.execute(_HELD).fetchall():
            unit = HeldUnit(
                method=method, credit_unit=name, held_t=held_kg / KG_PER_T, findings=self.holds[method, name]
            )
            if self.edition > FIRST_EDITION:
                unit["releasable_t"] = self.adjustments.releasable_kg((method, name), held_kg, newly_held_kg) / KG_PER_T
            units.append(unit)
        return units

    @cached_property
    def unreconciled(self) -> list[dict[str, Any]]:
        return fetch(self.db, _UNRECONCILED)

    def write_entries(self, path: Path) -> None:
        ordered = "from entries order by lot, side, record_id, month, source, item, gas, job, kg_co2e"
        self.db.execute(f"copy ({ordered}) to {literal(path)} (format parquet, row_group_size {_ROW_GROUP})")


def _period(run: Run, through: str) -> dict[str, Any]:
    project = run.results["project"]
    return {
        "edition": run.inputs.get("edition", FIRST_EDITION),
        "first_month": min((row["month"] for row in run.results["months"]), default=through) + "-01",
        "through": f"{through}-01",
        "crediting_start": project["crediting_start"],
        "crediting_end": project["crediting_end"],
    }


def _unclosable(run: Run, through: str) -> list[dict[str, Any]]:
    return [row for row in run.results.get("unclosable", []) if row["month"][:7] <= through]


@contextmanager
def open_books(run: Run, through: str, previous: Statement | None, *, assume_reason: bool = False) -> Iterator[Books]:
    """`assume_reason` shows what a close would number once its rises had one."""
    with TemporaryDirectory(prefix="pavetrace-") as spill, connect(Path(spill)) as db:
        yield Books(db, run, through, previous, assume_reason=assume_reason)
