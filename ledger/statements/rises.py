"""Closed months rise only with a reason.

Every change to them is entered as a lot. The part of a lot that may not count yet is `waiting`: no serial takes it, and
the net leaves it out. A later fall of the same unit and year is set against what waits before it deducts anything.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import fsum
from typing import Any

from ledger.files import digest_of
from ledger.statements.allocation import Lot
from ledger.statements.serials import KG_PER_T
from ledger.statements.shape import Outcome

DUST_KG = 1e-4
Unit = tuple[str, str | None]


@dataclass
class Account:
    """One unit's year: the change that this statement enters for its closed months, and those that still wait."""

    method: str
    vintage: int
    credit_unit: str | None
    kind: str
    lots: list[Lot] = field(default_factory=list)
    entered: Lot | None = None
    doubt_kg: float = 0.0  # of a rise: the part that no release, move or earlier reason accounts for
    outcome: Outcome = "moved"

    @property
    def unit(self) -> Unit:
        return self.method, self.credit_unit

    @property
    def change_kg(self) -> float:
        return fsum(lot["reduction_kg"] * lot.get("waiting", 1.0) for lot in self.lots)

    @property
    def waiting_kg(self) -> float:
        return self.doubt_kg if self.outcome in ("waiting", "debit_stands") else 0.0

    @property
    def counted_kg(self) -> float:
        return 0.0 if self.is_undone else self.change_kg - self.waiting_kg

    @property
    def is_undone(self) -> bool:
        """A rise that was taken back while it waited. Neither lot need ever reach a serial."""
        return len(self.lots) > 1 and abs(self.change_kg) <= DUST_KG

    def settled_lots(self) -> list[Lot]:
        waits = self.waiting_kg / self.change_kg if self.waiting_kg else 0.0
        counts = 0.0 if self.is_undone else 1 - waits
        return [
            lot | {"left": lot.get("left", 0.0) + part * counts, "waiting": part * waits}
            for lot in self.lots
            for part in [lot.get("waiting", 1.0)]
        ]


def open_accounts(earlier: Sequence[Lot], entered: Sequence[Lot]) -> list[Account]:
    accounts: dict[tuple[Any, ...], Account] = {}
    waiting = [lot for lot in earlier if lot.get("waiting")]
    for lot in (*waiting, *(lot for lot in entered if lot["kind"] != "period")):
        key = lot["method"], lot["vintage"], lot["credit_unit"], lot["kind"]
        account = accounts.setdefault(key, Account(*key))
        account.lots.append(lot)
        account.entered = None if "waiting" in lot else lot
    return sorted(accounts.values(), key=lambda each: (each.method, each.vintage, each.credit_unit or "", each.kind))


def weigh(
    accounts: Sequence[Account],
    releasable_kg: Mapping[Unit, float],
    moved_kg: Mapping[str, float],
    explained: Mapping[str, Any],
) -> None:
    """Find each rise's doubt. `moved_kg` and `explained` go by the id of a lot that this statement enters."""
    releasable = defaultdict(float, releasable_kg)
    for account in accounts:
        rise_kg, lot = account.change_kg, account.entered
        if rise_kg <= DUST_KG:
            continue
        if account.kind == "dropped_debit":
            account.doubt_kg, account.outcome = rise_kg, "debit_stands"
            continue
        released_kg = min(rise_kg, releasable[account.unit])
        releasable[account.unit] -= released_kg
        rise_kg -= released_kg
        if released_kg:
            account.outcome = "released"
        if lot and rise_kg > DUST_KG and lot["reduction_kg"] > 0:
            own_kg = max(lot["reduction_kg"] - released_kg, 0)
            if lot["id"] in explained:
                account.outcome = "explained"
            rise_kg -= own_kg if lot["id"] in explained else min(max(moved_kg.get(lot["id"], 0), 0), own_kg)
        if rise_kg > DUST_KG:
            account.doubt_kg, account.outcome = rise_kg, "waiting"


@dataclass(frozen=True)
class Doubt:
    """The rises that one reason would settle."""

    accounts: list[Account]
    unasked_kg: float  # what earlier statements let through since the last reason, each time under a tonne

    @property
    def kg(self) -> float:
        return fsum(account.doubt_kg for account in self.accounts)

    @property
    def needs_reason(self) -> bool:
        return bool(self.accounts) and self.unasked_kg + self.kg >= KG_PER_T

    @property
    def fingerprint(self) -> str:
        rises = [[*each.unit, each.vintage, kg] for each in self.accounts if (kg := round(each.doubt_kg, -1))]
        return digest_of(rises)[:16]

    def settle(self, has_reason: bool) -> float:
        """Returns the next statement's `unasked_kg`."""
        if self.needs_reason and not has_reason:
            return self.unasked_kg
        for account in self.accounts:
            account.outcome = "explained" if self.needs_reason else "small"
        return 0.0 if self.needs_reason else self.unasked_kg + self.kg
