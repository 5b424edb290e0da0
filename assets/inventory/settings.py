"""The project file's inventory settings, as tables and macros for the SQL."""

from collections.abc import Iterable, Iterator
from typing import Any

from assets.methods.factor_book import FactorBook
from factor_sources.library import Library
from ledger.database import Database, load_rows
from schemas.project import Project
from schemas.project.inventory import ANNUAL_UNITS, InventoryPlant, Limit
from schemas.units import INCHES_PER_FOOT, UNITS, fahrenheit, ratio
from schemas.vocabulary import FUELS

_PLANTS = {
    **dict.fromkeys(("plant", "type", "usual_fuel", "dryer_factors", "control", "pm_tests"), "varchar"),
    **dict.fromkeys(("silo_share", "hot_mix_temp_f", "meter_tolerance_pct"), "double"),
    **dict.fromkeys(("samples_mixer", "names_fuel", "uses_table", "is_cold_plant"), "boolean"),
    **dict.fromkeys(("burner_fuels", "heater_fuels"), "varchar[]"),
}
_LIMITS = dict.fromkeys(("plant", "pollutant", "unit", "source"), "varchar") | {
    "value": "double",
    "reference_o2_pct": "double",
}
_ANNUAL_LIMITS = _LIMITS | {"number": "integer", "limit_kg": "double", "notice_pct": "double"}
TABLES = ("sites", "limits", "annual_limits")


def load_settings(db: Database, book: FactorBook, sites: list[dict[str, Any]]) -> None:
    """Makes TABLES, and the macros `ratio`, `feet` and `fahrenheit`."""
    load_rows(db, "sites", _PLANTS, sites)
    limits = list(_limits(book.project, book.library, book.plants))
    load_rows(db, "limits", _LIMITS, (limit for limit in limits if limit["unit"] not in ANNUAL_UNITS))
    annual = (
        limit
        | {"number": number, "notice_pct": book.project.inventory.notice_pct}
        | {"limit_kg": limit["value"] * ratio(limit["unit"].removesuffix("/yr"), "kg")}
        for number, limit in enumerate(limits)
        if limit["unit"] in ANNUAL_UNITS
    )
    load_rows(db, "annual_limits", _ANNUAL_LIMITS, annual)
    sizes = {name: unit.size for name, unit in UNITS.items()}
    load_rows(db, "unit_sizes", dict.fromkeys(sizes, "double"), [sizes])
    db.execute(
        "set variable sizes = (select unit_sizes from unit_sizes); "
        "create macro ratio(source, target) as getvariable('sizes')[source] / getvariable('sizes')[target]; "
        f"create macro feet(inches) as inches / {INCHES_PER_FOOT}; "
        f"create macro fahrenheit(c) as c * {(fahrenheit(100) - fahrenheit(0)) / 100} + {fahrenheit(0)}"
    )


def site_of(project: Project, name: str, edition: int) -> dict[str, Any]:
    """One plant's settings, with the defaults filled in."""
    settings, plant = project.inventory, project.plants.get(name)
    own = settings.plants.get(name, InventoryPlant())
    named = own.burner_fuels[0] if own.burner_fuels else plant and plant.named_burner_fuel
    dryer = plant.type if plant and plant.type != "cold" else None
    factors = own.dryer_factors or settings.dryer_factors
    if factors == "ap42" and edition == 1:
        factors = "ap42_1995"
    uses_table = factors == "ap42" and dryer is not None
    return vars(own) | {
        "plant": name,
        "type": dryer,
        "is_cold_plant": bool(plant and not dryer),
        "burner_fuels": own.burner_fuels or [fuel for fuel in FUELS if fuel != "gasoline" or not uses_table],
        "usual_fuel": named or "natural_gas",
        "names_fuel": bool(named),
        "dryer_factors": factors,
        "uses_table": uses_table,
        "samples_mixer": bool(plant and plant.tests_sample_the_mixer),
        "meter_tolerance_pct": settings.meter_tolerance_pct,
    }


def _limits(project: Project, library: Library, plants: Iterable[str]) -> Iterator[dict[str, Any]]:
    """For one pollutant and unit, a plant's limit comes before the project's, and that before the preset's."""
    settings = project.inventory
    for plant in plants:
        preset = settings.plants.get(plant, InventoryPlant()).limit_preset or settings.limit_preset
        chosen: dict[tuple[str, str], list[Limit]] = {}
        for layer in (
            [_preset_limit(library, row) for row in library.rows("air/limits") if row["preset"] == preset],
            [limit for limit in settings.limits if limit.plant is None],
            [limit for limit in settings.limits if limit.plant == plant],
        ):
            for kind in dict.fromkeys((limit.pollutant, limit.unit) for limit in layer):
                chosen[kind] = [limit for limit in layer if (limit.pollutant, limit.unit) == kind]
        for limits in chosen.values():
            yield from (vars(limit) | {"plant": plant, "source": limit.source or "Project file"} for limit in limits)


def _preset_limit(library: Library, row: dict[str, str]) -> Limit:
    return Limit(
        pollutant=row["pollutant"],
        value=float(row["mg_per_nm3"]),
        reference_o2_pct=float(row["reference_o2_pct"]),
        source=library.cite(row["document"], row["where"]),
    )
