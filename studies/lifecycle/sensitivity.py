"""The comparison again, with one input changed at a time. Lives stay as they were."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from studies.lifecycle.factors import ENERGY, GWP, Factors
from studies.lifecycle.impacts import total
from studies.lifecycle.inventory import Scenario
from studies.lifecycle.schedule import Service

_SCALES = {"Half": 0.5, "Double": 2.0}
_RECYCLED_PCT = (60, 80, 100)  # as in the source's chapter 5


def sensitivity(base: Scenario, services: Mapping[str, Service], factors: Factors) -> list[dict[str, Any]]:
    cases = []
    longest_years = max(service.life_years for service in services.values())
    for parameter, case, scenario in _variations(base, longest_years):
        results = []
        for name, service in services.items():
            flows = list(chain.from_iterable(scenario.inventory(service).values()))
            results.append({"name": name} | {key: total(flows, key, factors) for key in (GWP, ENERGY)})
        cases.append({"parameter": parameter, "case": case, "lowest": lowest(results), "alternatives": results})
    return cases


def lowest(results: list[dict[str, Any]]) -> str:
    return str(min(results, key=lambda result: result[GWP] or 0)["name"])


def _variations(base: Scenario, longest_years: float) -> Iterator[tuple[str, str, Scenario]]:
    site = base.site

    def at(**changes: Any) -> Scenario:
        return replace(base, site=replace(site, **changes))

    for word, scale in _SCALES.items():
        hauls = {name: miles * scale for name, miles in site.haul_mi.items()}
        yield "haul_distance", f"{word} the haul distances", at(haul_mi=hauls)
    for pct in _RECYCLED_PCT:
        if pct / 100 != site.recycled_share:
            yield "recycling_rate", f"{pct}% recycled at the end", at(recycled_share=pct / 100)
    other = "substitution" if site.allocation == "cut-off" else "cut-off"
    yield "allocation", f"Allocation by {other}", at(allocation=other)
    yield (
        "allocation",
        f"{other.capitalize()}, {_RECYCLED_PCT[0]}% recycled",
        at(allocation=other, recycled_share=_RECYCLED_PCT[0] / 100),
    )
    for word, scale in _SCALES.items():
        yield "traffic", f"{word} the traffic", at(aadt=site.aadt * scale)
    for years in (longest_years, base.analysis_years + base.maintenance.life_years):
        if years != base.analysis_years:
            yield "analysis_period", f"Over {years:.3g} years", replace(base, analysis_years=years)
    charged = "in full" if base.prorate else "prorated"
    yield "analysis_period", f"Last maintenance {charged}", replace(base, prorate=not base.prorate)
