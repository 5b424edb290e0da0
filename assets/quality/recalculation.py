"""Each run's totals, worked out a second way: in pandas, from the printed equations and the records that count."""

from dataclasses import dataclass

import pandas as pd

from assets.asset import Work, step
from assets.methods.recalculation.prices import Prices
from assets.methods.recalculation.records import READS, Records
from assets.methods.registry import METHODS
from assets.quality.rulebook import RECALCULATION, load_examined, load_flags
from ledger.database import load_rows

_KEY = dict.fromkeys(("method", "side", "month"), "varchar")
_TOTALS = _KEY | dict.fromkeys(("ledger_kg", "recalculated_kg"), "double")
_COMPARED = """
    select method, side, month, coalesce(sum(kg_co2e), 0), coalesce(sum(kg), 0)
    from (
        select method, side, strftime(month, '%Y-%m') as month, kg_co2e from line_totals where method != 'footprint'
        union all by name
        from second_totals
    )
    group by all
    order by all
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


@step("second_totals", f"project {READS}")
def recalculate(work: Work) -> None:
    """It reads nothing of the ledger's."""
    inputs = work.inputs
    records, prices = Records(work.db, inputs.project, inputs.edition), Prices(inputs)
    totals = []
    for method in METHODS:
        for side, rows, kg_co2e in method.module("recalculation").emissions(records, prices):
            amounts = pd.DataFrame({"month": rows["month"], "kg": kg_co2e}).dropna()
            for month, kg in amounts[amounts["kg"] != 0].groupby("month")["kg"].sum().to_dict().items():
                year, index = divmod(int(month), 12)  # type: ignore[call-overload]
                totals.append({"method": method.name, "side": side, "month": f"{year:04}-{index + 1:02}", "kg": kg})
    load_rows(work.db, "second_totals", _KEY | {"kg": "double"}, totals)


@step("recalculated_totals recalculation_flags recalculation_counts", "line_totals second_totals")
def compare(work: Work) -> None:
    totals = [Total(*row) for row in work.db.execute(_COMPARED).fetchall()]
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
