"""Each run's totals, worked out a second way: in pandas, from the printed equations and the records that count."""

from dataclasses import dataclass

import pandas as pd

from assets.asset import Work, step
from assets.inputs import Inputs
from assets.methods.recalculation.prices import Prices
from assets.methods.recalculation.records import READS, Records
from assets.methods.registry import METHODS
from assets.quality.rulebook import RECALCULATION, load_examined, load_flags
from ledger.database import Database, load_rows

_TOTALS = dict.fromkeys(("method", "side", "month"), "varchar") | dict.fromkeys(
    ("ledger_kg", "recalculated_kg"), "double"
)
_LEDGER = """
    select method, side, year(month) * 12 + month(month) - 1, sum(kg_co2e)
    from line_totals where method != 'footprint' group by all
"""
# The ledger rounds each term to nine places, and the two add up in different orders.
_ROUNDING_KG, _ROUNDING_SHARE = 0.01, 1e-7


@dataclass(frozen=True)
class Total:
    method: str
    side: str
    month: str
    ledger_kg: float
    recalculated_kg: float

    @property
    def agrees(self) -> bool:
        return abs(self.ledger_kg - self.recalculated_kg) <= _ROUNDING_KG + _ROUNDING_SHARE * abs(self.ledger_kg)


def compare_totals(db: Database, inputs: Inputs) -> list[Total]:
    """One for each method, side and month that either calculation has."""
    records, prices = Records(db, inputs.project, inputs.edition), Prices(inputs)
    recalculated: dict[tuple[str, str, int], float] = {}
    for method in METHODS:
        for side, rows, kg_co2e in method.module("recalculation").emissions(records, prices):
            amounts = pd.DataFrame({"month": rows["month"], "kg": kg_co2e}).dropna()
            for month, kg in amounts[amounts["kg"] != 0].groupby("month")["kg"].sum().to_dict().items():
                key = (method.name, side, int(month))  # type: ignore[call-overload]
                recalculated[key] = recalculated.get(key, 0.0) + kg
    ledger = {(method, side, month): kg for method, side, month, kg in db.execute(_LEDGER).fetchall()}
    return [
        Total(method, side, f"{month // 12}-{month % 12 + 1:02}", ledger.get(key, 0.0), recalculated.get(key, 0.0))
        for key in sorted(ledger.keys() | recalculated.keys())
        for method, side, month in [key]
    ]


@step("recalculated_totals recalculation_flags recalculation_counts", f"project line_totals {READS}")
def recalculate(work: Work) -> None:
    totals = compare_totals(work.db, work.inputs)
    load_rows(work.db, "recalculated_totals", _TOTALS, map(vars, totals))
    flag = {"rule": RECALCULATION.name, "severity": "block", "waivable": False, "subject": ""}
    message = _disagreement(totals)
    load_flags(work.db, "recalculation_flags", [flag | {"message": message}] if message else [])
    load_examined(work.db, "recalculation_counts", {RECALCULATION.name: len(totals)})


def _disagreement(totals: list[Total]) -> str | None:
    differing = [total for total in totals if not total.agrees]
    if not differing:
        return None
    first = differing[0]
    return (
        f"The independent recalculation disagrees with the ledger on {len(differing)} of {len(totals)} monthly totals. "
        f"The first is the {first.method} {first.side} total of {first.month}: {first.ledger_kg:,.2f} kg CO2e in the "
        f"ledger, {first.recalculated_kg:,.2f} recalculated. Nothing was published; the last results and all uploads "
        "are safe. The fault is in Pavetrace and not in the records: install it again, and report this message "
        "if it stays."
    )
