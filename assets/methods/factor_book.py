"""Decides which factor prices what, for each plant and day, and hands the choice to SQL.

A line names its factors as a chain: keys parted by spaces, with "/" before each divisor.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from math import prod
from typing import Any

from factor_sources.library import Factor, Library
from ledger.database import Database, load_rows
from schemas.project import Project
from schemas.project.factors import SiteFactor
from schemas.units import UNITS, ratio
from schemas.vocabulary import GASES

_VALIDITY = {"valid_from": "date", "valid_to": "date"}
_FACTORS = dict.fromkeys(("key", "name", "gas", "unit", "citation", "source"), "varchar") | {
    "value": "double",
    "uncertainty_pct": "double",
}
_SITED = dict.fromkeys(("key", "name", "gas", "unit", "per"), "varchar") | dict.fromkeys(
    ("value", "kg", "published_kg"), "double"
)
_LOOKUP = dict.fromkeys(("method", "name", "plant", "unit", "gas", "factors"), "varchar") | _VALIDITY


class FactorBook:
    def __init__(self, project: Project, library: Library, egrid_years: dict[str, int], plants: Iterable[str]) -> None:
        self.project = project
        self.library = library
        self.egrid_years = egrid_years
        self.plants = sorted({"", *project.plants, *plants})  # "" stands for no plant
        self._factors: dict[str, Factor] = {}
        self._parameters: list[dict[str, Any]] = []
        self._lookup: list[dict[str, Any]] = []
        self._sited: list[dict[str, Any]] = []
        self._replaced: set[str] = set()  # site factors that take the place of a published one

    def key(self, factor: Factor) -> str:
        self._factors[factor.key] = factor
        return factor.key

    def setting(self, name: str, value: float, unit: str, source: str | None) -> Factor:
        citation = f"Project file: {source}" if source else "Project file, with no source given"
        return Factor(name, value, unit, citation, source="setting")

    def parameters(self, factors: Iterable[Factor]) -> None:
        """Values that SQL reads by name, with `value_of` and `key_of`."""
        self._parameters += [vars(factor) | {"key": self.key(factor)} for factor in factors]

    def offer(
        self,
        method: str,
        name: str,
        units: Sequence[str],
        published: Sequence[Factor],
        *,
        plants: Iterable[str] | None = None,
        site_name: str | None = None,
        bridge: Factor | None = None,
        gases: Iterable[str] = GASES,
    ) -> None:
        """Price `name`, measured in any of `units`. A plant's factor comes before the project's, then the published.

        `bridge` joins two dimensions, as a density does. Where nothing is published by gas, a site must give
        CO2e or all of `gases`: a missing gas is not zero.
        """
        site = [factor for factor in self.project.factors if factor.family == (site_name or name)]
        self._replaced |= {factor.family for factor in site if published}
        self._sited += [row for factor in site for row in self._beside(_cited(factor), published, units, bridge)]

        @cache
        def rows_for(plant: str | None) -> list[dict[str, Any]]:
            layers = [published, *([_cited(f) for f in site if f.plant == owner] for owner in {None: 0, plant: 0})]
            return [
                {"method": method, "name": name, "unit": unit, "gas": factor.gas, "factors": chain}
                | {"valid_from": first, "valid_to": last}
                for first, last, factors in _in_force(layers, set(gases))
                for factor in factors
                for unit in units
                if (chain := self._chain(unit, factor, bridge))
            ]

        own = {factor.plant for factor in site}
        for plant in self.plants if plants is None else plants:
            self._lookup += [row | {"plant": plant} for row in rows_for(plant if plant in own else None)]

    def load(self, db: Database, factors: str = "factors") -> None:
        load_rows(db, factors, _FACTORS, (vars(factor) | {"key": key} for key, factor in self._factors.items()))
        columns = {"name": "varchar", "key": "varchar", "value": "double"} | _VALIDITY
        load_rows(db, "parameters", columns, self._parameters)
        load_rows(db, "site_factors", _SITED, self._sited)
        load_rows(db, "lookup", _LOOKUP, self._lookup)
        load_rows(db, "replaced_factors", {"name": "varchar"}, ({"name": name} for name in sorted(self._replaced)))

    def _beside(
        self, site: Factor, published: Sequence[Factor], units: Sequence[str], bridge: Factor | None
    ) -> Iterator[dict[str, Any]]:
        """A site's factor and the newest published one of its gas, in kg for the same unit. CO2 stands for CO2e."""
        gases = {"co2", "co2e"} if site.gas in ("co2", "co2e") else {site.gas}
        alike = max((each for each in published if each.gas in gases), key=lambda each: each.valid_to, default=None)
        for unit in units:
            if (kg := self._kg(unit, site, bridge)) is not None:
                yield (
                    vars(site)
                    | {"key": site.key, "kg": kg, "per": unit}
                    | {"published_kg": alike and self._kg(unit, alike, bridge)}
                )
                return

    def _kg(self, unit: str, factor: Factor, bridge: Factor | None) -> float | None:
        if (chain := self._chain(unit, factor, bridge)) is None:
            return None
        return prod(self._factors[key.lstrip("/")].value ** (-1 if "/" in key else 1) for key in chain.split())

    def _chain(self, unit: str, factor: Factor, bridge: Factor | None) -> str | None:
        """From a quantity in `unit` to kg of the factor's gas."""
        mass, per = factor.unit.split("/")
        chain = []
        if UNITS[unit].dimension != UNITS[per].dimension:
            if bridge is None:
                return None
            over, under = bridge.unit.split("/")
            divides = UNITS[unit].dimension == UNITS[over].dimension
            chain = [*self._conversion(unit, over if divides else under), "/" * divides + self.key(bridge)]
            unit = under if divides else over
        return " ".join([*chain, *self._conversion(unit, per), self.key(factor), *self._conversion(mass, "kg")])

    def _conversion(self, source: str, target: str) -> list[str]:
        if source == target:
            return []
        name, unit = f"{source} to {target}", f"{target}/{source}"
        return [self.key(Factor(name, ratio(source, target), unit, "Exact, by definition", source="conversion"))]


def _cited(site: SiteFactor) -> Factor:
    factor = Factor(site.family, site.value, site.unit, site.source, site.gas, source="site")
    dates = {"valid_from": site.valid_from or date.min, "valid_to": site.valid_to or date.max}
    return replace(factor, uncertainty_pct=site.uncertainty_pct, **dates)  # type: ignore[arg-type]


def _in_force(layers: Sequence[Sequence[Factor]], gases: set[str]) -> Iterator[tuple[date, date, list[Factor]]]:
    """Spans of days that do not overlap, each with the factors that later layers leave standing."""
    edges = {day for layer in layers for f in layer for day in (f.valid_from.toordinal(), f.valid_to.toordinal() + 1)}
    for start, stop in pairwise(sorted(edges)):
        first = date.fromordinal(start)
        chosen: list[Factor] = []
        for layer in layers:
            valid = [factor for factor in layer if factor.valid_from <= first <= factor.valid_to]
            given = {factor.gas for factor in valid}
            if valid:
                chosen = valid + [f for f in chosen if "co2e" not in given and f.gas not in {*given, "co2e"}]
        priced = {factor.gas for factor in chosen}
        if "co2e" in priced or gases <= priced:
            yield first, first + timedelta(days=stop - start - 1), chosen
