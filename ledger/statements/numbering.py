"""Whole tonnes by method and calendar year, with fractions and deficits carried."""

from collections import defaultdict
from collections.abc import Sequence
from math import floor, fsum
from typing import Any

from ledger.statements.serials import KG_PER_T, serial_of
from ledger.statements.shape import Balance, Credit
from schemas.editions import EDITION, FIRST_EDITION

_DECIMALS = 9  # of a tonne: a sum that floating point leaves a milligram short is still whole


def number_tonnes(
    code: str, earlier: Sequence[Credit], lots: Sequence[dict[str, Any]], edition: int = EDITION
) -> list[Credit]:
    """`earlier` is the credits of the statement before; `lots` is what this one enters."""
    before = {(credit["method"], credit["vintage"]): credit for credit in earlier}
    deficits_t: dict[str, float] = defaultdict(float)
    credits = []
    for method, vintage in sorted({*before, *((lot["method"], lot["vintage"]) for lot in lots)}):
        own = [lot for lot in lots if (lot["method"], lot["vintage"]) == (method, vintage)]
        last = before.get((method, vintage))
        earlier_t, numbered = (last["net_t"], last["numbered_before"] + last["tonnes"]) if last else (0.0, 0)
        period_t, adjustment_t = _total_t(own, "period", "reduction_kg"), _total_t(own, "adjustment", "reduction_kg")
        net_t = fsum((earlier_t, period_t, adjustment_t))
        available_t = round(net_t - numbered - deficits_t[method], _DECIMALS)
        tonnes = max(floor(available_t), 0)
        credits.append(
            Credit(
                method=method,
                vintage=vintage,
                net_t=net_t,
                period_t=period_t,
                adjustment_t=adjustment_t,
                earlier_t=earlier_t,
                baseline_t=_total_t(own, "period", "baseline_kg"),
                project_t=_total_t(own, "period", "project_kg"),
                numbered_before=numbered,
                deficit_in_t=deficits_t[method],
                tonnes=tonnes,
                carried_t=round(available_t - tonnes, _DECIMALS),
                first_serial=None,
                last_serial=None,
            )
        )
        deficits_t[method] = max(0.0, -available_t)
    for credit in reversed(credits):
        if edition > FIRST_EDITION:
            deficits_t[credit["method"]] -= _hold_back(credit, deficits_t[credit["method"]])
        if credit["tonnes"]:
            year, numbered = (code, credit["method"], credit["vintage"]), credit["numbered_before"]
            credit["first_serial"] = serial_of(*year, numbered + 1)
            credit["last_serial"] = serial_of(*year, numbered + credit["tonnes"])
    return credits


def _hold_back(credit: Credit, deficit_t: float) -> float:
    """A deficit that no later year makes good keeps as much of earlier years unnumbered. Returns this year's part."""
    available_t = credit["tonnes"] + credit["carried_t"]
    credit["later_deficit_t"] = round(min(max(available_t, 0), deficit_t), _DECIMALS)
    credit["tonnes"] = max(floor(round(available_t - credit["later_deficit_t"], _DECIMALS)), 0)
    credit["carried_t"] = round(available_t - credit["tonnes"], _DECIMALS)
    return credit["later_deficit_t"]


def balances(credits: Sequence[Credit]) -> list[Balance]:
    """Each method's serials against its net tonnes, over all years and statements so far."""
    return [
        Balance(
            method=method,
            serials=sum(credit["numbered_before"] + credit["tonnes"] for credit in own),
            net_t=round(fsum(credit["net_t"] for credit in own), _DECIMALS - 3),
            numbered_now=sum(credit["tonnes"] for credit in own),
        )
        for method in dict.fromkeys(credit["method"] for credit in credits)
        for own in [[credit for credit in credits if credit["method"] == method]]
    ]


def _total_t(lots: Sequence[dict[str, Any]], kind: str, column: str) -> float:
    return fsum(lot[column] for lot in lots if lot["kind"] == kind) / KG_PER_T
