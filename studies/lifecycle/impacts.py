"""Flows times factors. What has no factor is not assessed, which is never zero."""

from collections.abc import Iterable, Sequence
from math import fsum
from typing import Any

from studies.lifecycle.factors import ENERGY, FEEDSTOCK, Factors
from studies.lifecycle.flows import Flow
from studies.lifecycle.published import rows

WITH_FEEDSTOCK = "energy_with_feedstock_mj"


def impact(flow: Flow, indicator: str, factors: Factors) -> float | None:
    factor = factors[flow.item].values.get(indicator)
    if factor is None or flow.quantity is None:
        return None
    return flow.quantity_for.get(indicator, flow.quantity) * factor


def total(flows: Sequence[Flow], indicator: str, factors: Factors) -> float | None:
    """The sum of what has a factor; None if there are flows and none has."""
    parts = (ENERGY, FEEDSTOCK) if indicator == WITH_FEEDSTOCK else (indicator,)
    known = [value for flow in flows for part in parts if (value := impact(flow, part, factors)) is not None]
    return fsum(known) if known or not flows else None


def assess(flows: Sequence[Flow], factors: Factors) -> dict[str, dict[str, Any]]:
    """Every indicator, with the share of the inventory's items that had a factor for it."""
    warming, *others = categories = rows("categories")
    energies = (
        {"indicator": ENERGY, "title": "Energy", "unit": "MJ"},
        {"indicator": WITH_FEEDSTOCK, "title": "Energy with feedstock", "unit": "MJ"},
    )
    results = {}
    for row in (warming, *energies, *others):
        indicator = row["indicator"]
        # An item's feedstock alone does not make its energy complete.
        needed = ENERGY if indicator == WITH_FEEDSTOCK else indicator
        lacking = (flow.item for flow in flows if impact(flow, needed, factors) is None)
        results[indicator] = _result(row["title"], row["unit"], total(flows, indicator, factors), flows, lacking)

    scored = [(results[row["indicator"]], float(row["normalization"]) * float(row["weight"])) for row in categories]
    complete = all(result["value"] is not None for result, _ in scored)
    points = fsum(result["value"] * weight for result, weight in scored) if complete else None
    lacking = (item for result, _ in scored for item in result["not_assessed"])
    return results | {"single_score": _result("Single score", "points", points, flows, lacking)}


def _result(title: str, unit: str, value: float | None, flows: Sequence[Flow], gaps: Iterable[str]) -> dict[str, Any]:
    items, lacking = {flow.item for flow in flows}, sorted(set(gaps))
    coverage = 1 - len(lacking) / len(items) if items else 1.0
    return {"title": title, "unit": unit, "value": value, "coverage": coverage, "not_assessed": lacking}
