"""Entries and ledger lines as a trace shows them: quantity times factors gives kg CO2e."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from ledger.database import Database, fetch, parquet, read_sql
from ledger.runs import Run
from ledger.statements.chain import Statement
from ledger.statements.frozen import view_runs

SQL = Path(__file__).parent / "sql"
TABLES = ("rate_factors", "factors", "factor_inputs", "sources", "job_rows")
Row = dict[str, Any]
_AS_STORED = (
    *("side", "source", "equation", "gas", "item", "unit", "method", "credit_unit", "plant", "job", "basis", "note"),
    "reversal",
)


def view_entries(db: Database, statements: Iterable[Statement]) -> None:
    parts = (
        f"select '{each.name}' as statement, * from {parquet(each.checked('entries.parquet'))}" for each in statements
    )
    db.execute(f"create view all_entries as {' union all by name '.join(parts)}")


class Lineage:
    """The factors of some runs, and the rows behind them."""

    def __init__(self, db: Database, runs: Mapping[int, Run], tables: Iterable[str] = ()) -> None:
        self._db, self.runs = db, runs
        self._used: set[tuple[int, str, str]] = set()
        view_runs(db, runs, (*TABLES, *tables))

    @cached_property
    def rates(self) -> dict[tuple[int, str, str], list[Row]]:
        rates = defaultdict(list)
        for factor in fetch(self._db, read_sql(SQL / "factors.sql")):
            rates[factor.pop("run"), factor.pop("factors"), factor.pop("line_gas")].append(factor)
        return rates

    @cached_property
    def inputs(self) -> dict[tuple[int, str], list[Row]]:
        """The rows that each factor was worked out from, by run and key."""
        inputs = defaultdict(list)
        for origin in fetch(self._db, read_sql(SQL / "factor_rows.sql")):
            inputs[origin.pop("run"), origin.pop("key")].append(origin)
        return inputs

    @cached_property
    def job_rows(self) -> dict[tuple[int, str], Row]:
        return {(row.pop("run"), row.pop("job")): row for row in fetch(self._db, read_sql(SQL / "job_rows.sql"))}

    def line(self, entry: Row, part: float = 1.0) -> Row:
        """`part` of an entry. A reversal has a negative quantity."""
        rate = (entry["run"], entry["factors"], entry["gas"])
        self._used.add(rate)
        return {name: entry[name] for name in _AS_STORED} | {
            "month": entry["month"].isoformat()[:7],
            "record_quantity": entry["quantity"],
            "record_share": entry["share"],
            "quantity": entry["quantity"] * entry["share"] * (-part if entry["reversal"] else part),
            "kg_co2e": entry["kg_co2e"] * part,
            "factors": self.rates[rate],
            "origin": {"file": entry["file"], "sha256": entry["sha256"], "sheet": entry["sheet"], "row": entry["row"]},
        }

    def factor_rows(self) -> dict[str, list[Row]]:
        """For the lines made so far: the rows behind each factor that was worked out from records, by its key."""
        rows: dict[str, dict[tuple[Any, ...], Row]] = defaultdict(dict)
        for run, key in sorted({(rate[0], factor["key"]) for rate in self._used for factor in self.rates[rate]}):
            for origin in self.inputs.get((run, key), []):
                rows[key][tuple(origin.values())] = origin
        return {key: list(origins.values()) for key, origins in rows.items()}
