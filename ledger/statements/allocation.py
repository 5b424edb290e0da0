"""Which part of which lot goes into which serials.

A lot is the entries that one statement makes for one unit and year. Units with a gain lie end to end along the year's
serials; deductions lie along all of them. A stretch says that `part` of a lot is spread evenly from one kilogram of
that line to another. What no serial takes is `left`, and the next statement starts from it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import fsum
from typing import Any, NamedTuple

from ledger.statements.serials import KG_PER_T
from ledger.statements.shape import Credit

Lot = dict[str, Any]
_GRAM_KG = 0.001  # less is not worth a stretch of its own
_DUST_KG = 1e-6  # what floating point leaves behind


class Holding(NamedTuple):
    lot: Lot
    part: float


def allocate(credits: Sequence[Credit], earlier: Sequence[Lot], entered: Sequence[Lot]) -> dict[str, Any]:
    """The content of allocation.json. `earlier` is the lots of the statement before."""
    lots = [dict(lot) for lot in earlier if lot["left"] > 0 or lot.get("waiting")]
    lots += [lot | {"left": lot.get("left", 1.0)} for lot in entered]
    stretches: list[dict[str, Any]] = []
    for method, years in groupby(credits, lambda credit: credit["method"]):
        passed: list[Holding] = []
        for credit in years:
            own = [lot for lot in lots if (lot["method"], lot["vintage"]) == (method, credit["vintage"])]
            accounts = [passed, *_by_unit([lot for lot in own if lot["left"] > 0])]
            kept = _part_kept(credit, fsum(map(_balance_kg, accounts)))
            passed = [holding for account in accounts for holding in _scaled(account, 1 - kept)]
            if credit["tonnes"]:
                stretches += _lay_out(credit, [_scaled(account, kept) for account in accounts])
    taken: dict[str, list[float]] = defaultdict(list)
    for stretch in stretches:
        taken[stretch["lot"]].append(stretch["part"])
    for lot in lots:
        left = lot["left"] - fsum(taken[lot["id"]])
        lot["left"] = left if left > 1e-14 else 0.0
    return {"lots": lots, "stretches": stretches}


def _by_unit(lots: Sequence[Lot]) -> list[list[Holding]]:
    """A unit's adjustments are set against what is left of it. Units keep the order of their first lots."""
    accounts: dict[str | None, list[Holding]] = defaultdict(list)
    for lot in lots:
        accounts[lot["credit_unit"]].append(Holding(lot, lot["left"]))
    return list(accounts.values())


def _part_kept(credit: Credit, pool_kg: float) -> float:
    """A year in deficit passes all its lots to the next. One that has recovered pays back what the next made good."""
    if credit["carried_t"] < 0:
        return 0.0
    own_kg = (credit["tonnes"] + credit["carried_t"]) * KG_PER_T
    return own_kg / pool_kg if pool_kg - own_kg > _GRAM_KG else 1.0


def _lay_out(credit: Credit, accounts: list[list[Holding]]) -> Iterator[dict[str, Any]]:
    start_kg = float(credit["numbered_before"] * KG_PER_T)
    numbered_kg = credit["tonnes"] * KG_PER_T
    gains = [account for account in accounts if _balance_kg(account) > _GRAM_KG]
    deductions = [holding for account in accounts if _balance_kg(account) <= _GRAM_KG for holding in account]
    gross_kg = numbered_kg - _balance_kg(deductions)
    used_kg, from_kg = 0.0, start_kg
    for account in gains:
        balance_kg, wanted_kg = _balance_kg(account), gross_kg - used_kg
        is_last = account is gains[-1] or balance_kg > wanted_kg - _DUST_KG
        used_kg += balance_kg
        to_kg = start_kg + numbered_kg * (1 if is_last else used_kg / gross_kg)
        part = wanted_kg / balance_kg if balance_kg > wanted_kg + _DUST_KG else 1.0
        yield from _stretches(credit, "gain", _scaled(account, part), from_kg, to_kg)
        if is_last:
            break
        from_kg = to_kg
    yield from _stretches(credit, "deduction", deductions, start_kg, start_kg + numbered_kg)


def _stretches(
    credit: Credit, role: str, holdings: list[Holding], from_kg: float, to_kg: float
) -> Iterator[dict[str, Any]]:
    where = {"method": credit["method"], "vintage": credit["vintage"], "from_kg": from_kg, "to_kg": to_kg}
    return ({"lot": lot["id"], "role": role, "part": part} | where for lot, part in holdings)


def _balance_kg(holdings: Sequence[Holding]) -> float:
    return fsum(lot["reduction_kg"] * part for lot, part in holdings)


def _scaled(holdings: Sequence[Holding], by: float) -> list[Holding]:
    return [Holding(lot, part * by) for lot, part in holdings if by > 0]
