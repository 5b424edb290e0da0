"""Kg CO2e for one unit of anything, looked up afresh in the factor files and the project file."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from math import isnan, nan

import numpy as np

from assets.inputs import Inputs
from assets.methods.recalculation.frames import Column, Frame, day_of, for_each
from factor_sources.published import EPA_FUELS
from schemas.units import UNITS
from schemas.vocabulary import ENERGIES, GASES


@dataclass(frozen=True)
class Rate:
    gas: str
    value: float
    unit: str


class Prices:
    def __init__(self, inputs: Inputs) -> None:
        self.project, self._library, self._closed = inputs.project, inputs.library, sorted(inputs.egrid_years.items())
        reported = (row for row in self.rows("gwp100") if row["report"] == self.project.gwp)
        self.gwp = {"co2e": 1.0, "co2": 1.0} | {row["gas"].lower(): float(row["gwp100"]) for row in reported}
        # The days on which any price can change.
        changes = {day_of(date.fromisoformat(last)) + 1 for last, _ in self._closed}
        changes |= {day_of(factor.valid_from) for factor in self.project.factors if factor.valid_from}
        changes |= {day_of(factor.valid_to) + 1 for factor in self.project.factors if factor.valid_to}
        self._changes = np.array([day_of(date.min), *sorted(changes)], dtype=float)

    def rows(self, table: str) -> tuple[dict[str, str], ...]:
        return self._library.rows(table)

    def constants(self, table: str) -> dict[str, float]:
        return {row["name"]: float(row["value"]) for row in self.rows(table)}

    def printed(self, table: str, name: str) -> list[Rate]:
        rows = (row for row in self.rows(table) if row["name"] == name)
        return [Rate(row.get("gas") or "co2e", float(row["value"]), row["unit"]) for row in rows]

    def each(self, rows: Frame, price: Callable[..., float], *keys: str) -> Column:
        """`price(plant, day, *keys)` for every row, asked once for each span of days with the same factors."""
        spans = self._changes[np.searchsorted(self._changes, rows["day"].to_numpy(dtype=float), side="right") - 1]
        return for_each(rows[["plant", *keys]].assign(span=spans), ["plant", "span", *keys], price)

    def kg_co2e(
        self,
        name: str,
        printed: list[Rate],
        plant: str,
        day: float,
        unit: str,
        bridge: tuple[float, str] | None = None,
        gases: Iterable[str] = GASES,
    ) -> float:
        """The plant's own factors come before the project's, and those before the printed ones, gas by gas."""
        rates = printed
        for owner in (None, plant):
            own = [
                Rate(factor.gas, factor.value, factor.unit)
                for factor in self.project.factors
                if (factor.family, factor.plant) == (name, owner)
                and day_of(factor.valid_from or date.min) <= day <= day_of(factor.valid_to or date.max)
            ]
            if given := {rate.gas for rate in own}:
                rates = own if "co2e" in given else own + [rate for rate in rates if rate.gas not in {*given, "co2e"}]
        priced = {rate.gas for rate in rates}
        if unit not in UNITS or not ("co2e" in priced or priced >= set(gases)):
            return nan
        terms = [
            rate.value * UNITS[mass].size * self.gwp[rate.gas] * _converted(unit, per, bridge)
            for rate in rates
            for mass, per in [rate.unit.split("/")]
        ]
        return sum(term for term in terms if not isnan(term))

    def grid(self, plant: str, day: float) -> list[Rate]:
        """The newest eGRID edition, or the one that a closed period used."""
        subregion = plant in self.project.plants and self.project.plants[plant].egrid_subregion
        editions = {int(row["data_year"]): row for row in self.rows("egrid_subregion") if row["subregion"] == subregion}
        if not editions:
            return []
        closed = [(day_of(date.fromisoformat(last)), year) for last, year in self._closed if year in editions]
        years = [*(year for _, year in closed), max(editions)]
        row = editions[years[bisect_right([last for last, _ in closed], day - 1)]]
        return [Rate(gas, float(row[f"{gas}_lb_mwh"]), "lb/MWh") for gas in GASES]

    def heat_value(self, fuel: str) -> tuple[float, str]:
        row = next(row for row in self.rows("epa_stationary_combustion") if row["fuel"] == EPA_FUELS[fuel])
        return float(row["hhv_mmbtu_per_unit"]), "MMBtu/gal" if row["unit"] == "gallon" else "MMBtu/scf"

    def mj(self, energy: str, unit: str) -> float:
        """The heat or power in one unit of it."""
        if unit not in UNITS or energy not in ENERGIES:
            return nan
        return _converted(unit, "MJ", None if energy == "electricity" else self.heat_value(energy))


def _converted(unit: str, target: str, bridge: tuple[float, str] | None) -> float:
    """How many `target` make one `unit`. A density or a heat value bridges two dimensions."""
    amount, dimensions = UNITS[unit].size / UNITS[target].size, (UNITS[unit].dimension, UNITS[target].dimension)
    if dimensions[0] == dimensions[1]:
        return amount
    if bridge is None:
        return nan
    over, under = (UNITS[name] for name in bridge[1].split("/"))
    size = bridge[0] * over.size / under.size
    return {(under.dimension, over.dimension): amount * size, (over.dimension, under.dimension): amount / size}.get(
        dimensions, nan
    )
