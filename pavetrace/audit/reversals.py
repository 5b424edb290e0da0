"""Which serials rest on reductions that a later statement took back. The serials stand; later ones bear the deficit."""

from collections import defaultdict
from collections.abc import Sequence
from math import fsum
from typing import Any

from ledger.database import Database, fetch
from ledger.statements.chain import Statement

_GRAM_KG = 0.001
_MONTHS = """
    select
        method, credit_unit, statement, statement || '/' || lot as lot, strftime(month, '%Y-%m') as month,
        exact_sum(if(side = 'baseline', kg_co2e, -kg_co2e)) as kg
    from all_entries
    group by all
"""


class Reversals:
    def __init__(self, db: Database, statements: Sequence[Statement]) -> None:
        """`db` holds `all_entries`."""
        self._lots = {lot["id"]: lot for statement in statements for lot in statement.allocation["lots"]}
        self._months: dict[tuple[str, str | None], list[dict[str, Any]]] = defaultdict(list)
        for row in fetch(db, _MONTHS):
            row["kg"] *= 1 - self._lots[row["lot"]].get("waiting", 0)
            self._months[row["method"], row["credit_unit"]].append(row)

    def of(self, stretch: dict[str, Any]) -> dict[str, Any]:
        """A row of serials.csv loses the share that its unit's months have lost since it was numbered."""
        lot = self._lots[stretch["lot"]]
        if stretch["role"] != "gain" or stretch["reduction_kg"] <= 0:
            return {"reversed_kg": 0.0}
        changes: dict[str, float] = defaultdict(float)
        for row in self._months[lot["method"], lot["credit_unit"]]:
            if lot["first_month"] <= row["month"] <= lot["last_month"]:
                changes[row["statement"]] += row["kg"]
        later = {name: kg for name, kg in sorted(changes.items()) if int(name[1:]) > int(stretch["statement"][1:])}
        lost_kg, stood_kg = -fsum(later.values()), fsum(kg for name, kg in changes.items() if name not in later)
        if lost_kg < _GRAM_KG:
            return {"reversed_kg": 0.0}
        return {
            "reversed_kg": stretch["reduction_kg"] * lost_kg / max(stood_kg, lost_kg),
            "reversed_by": " ".join(name for name, kg in later.items() if kg < 0),
        }
