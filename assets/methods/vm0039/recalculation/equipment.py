"""VM0039's machines: hours (Eq. 9, 12) x the factor of Appendix B or of the site (Eq. 6, 8)."""

from math import isnan, nan

import numpy as np

from assets.methods.recalculation.frames import Column, Frame, for_each
from assets.methods.recalculation.prices import Prices, Rate
from assets.methods.vm0039.equipment import labor_class, machine_class  # names only: which words mean which type
from schemas.project.factors import slug


def kg_co2e(spells: Frame, prices: Prices) -> Column:
    given = prices.constants("vm0039/parameters")
    site_types = sorted(f.family.removeprefix("equipment.") for f in prices.project.factors if _is_machine(f.family))
    listed: dict[str, list[dict[str, str]]] = {}
    for row in prices.rows("vm0039/equipment"):
        listed.setdefault(machine_class(row["type"]), []).append(row)

    def per_hour(plant: str, day: float, machine_type: str, maker: str, hp: float) -> float:
        if not machine_type:
            return nan
        alike = [name for name in site_types if machine_class(name) == machine_class(machine_type)]
        name = slug(machine_type) if slug(machine_type) in site_types or not alike else alike[-1]
        printed = _appendix_b(listed.get(machine_class(machine_type), []), slug(maker), 0 if isnan(hp) else hp)
        return prices.kg_co2e(f"equipment.{name}", printed, plant, day, "h")

    share_of_labor = for_each(spells, ["type"], lambda name: given.get(f"labor_conversion.{labor_class(name)}", 1))
    hours = np.select(
        [spells["hours"] > 0, spells["labor_hours"] > 0],
        [spells["hours"], spells["labor_hours"] * share_of_labor],
        spells["length_mi"] / spells["speed_mph"],
    )
    return hours * prices.each(spells, per_hour, "type", "manufacturer", "hp")


def _is_machine(name: str) -> bool:
    return name.startswith("equipment.")


def _appendix_b(rows: list[dict[str, str]], maker: str, hp: float) -> list[Rate]:
    """The maker's row, nearest in power; else the type's "Others"; else its highest."""
    own = [row for row in rows if slug(row["manufacturer"]) == maker]
    if hp:
        own += [row for row in rows if slug(row["manufacturer"]).startswith(f"{maker}_")]
        nearest = min((abs(float(row["hp"] or 0) - hp) for row in own), default=0)
        own = [row for row in own if abs(float(row["hp"] or 0) - hp) == nearest]
    chosen = own or [row for row in rows if row["manufacturer"].startswith("Other")] or rows
    return [Rate("co2e", max(float(row["kg_per_h"]) for row in chosen), "kg/h")] if chosen else []
