"""The Alberta protocol's factors and settings."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from assets.methods.factor_book import FactorBook
from assets.methods.method import Departure, Method, Mix
from factor_sources import published
from ledger.database import Database, load_rows
from schemas.project import Project
from schemas.project.methods import SeamSettings
from schemas.vocabulary import FUELS

NAME = "seam"
_PLANTS = (
    dict.fromkeys(("plant", "type", "fuel_method", "stack", "burner_fuel", "burner_unit"), "varchar")
    | dict.fromkeys(("bitumen_key", "heat_value_key", "efficiency_key", "drying_key"), "varchar")
    | dict.fromkeys(("aggregate_temp_c", "bitumen_temp_c", "seam_temp_c", "baseline_mix_temp_c"), "double")
    | {"bitumen_kg_per_t": "double", "baseline_years": "integer[]", "heat_equation_justification": "varchar"}
)
_TANKS = {"plant": "varchar", "energy": "varchar", "capacity_l": "double"}
_BINDERS = ("bitumen", "seam")
_REPLACEABLE = ("baseline_bitumen_pct", "baseline_mix_temp_c", "efficiency", "heat_value_kj")


def prepare(db: Database, book: FactorBook) -> None:
    library = book.library
    plants = {name: plant.seam for name, plant in book.project.plants.items() if plant.seam}
    parameters = {factor.name: factor for factor in library.factors("seam/parameters")}
    book.parameters(parameters.values())
    printed = library.factors("seam/factors")

    def offer(name: str, units: list[str], **options: Any) -> None:
        book.offer(NAME, name, units, [factor for factor in printed if factor.name == name], plants=plants, **options)

    # The protocol prints no factor for bitumen. It is saved on balance, so a gas left out cannot raise the credit.
    offer("bitumen_production", ["kg"], bridge=parameters["bitumen_density"], gases=["co2"])
    offer("aggregate_production", ["t"])
    offer("carbon_black", ["kg"], gases=["co2", "ch4"])
    for fuel in FUELS:
        bridge = parameters["gas_heat_value"] if fuel == "natural_gas" else published.heat_value(library, fuel)
        for stage in ("", ".upstream"):
            offer(f"fuel.{fuel}{stage}", ["L", "m3", "therm"], bridge=bridge)
    for name, settings in plants.items():
        fuel = "fuel_oil" if settings.burner_fuel == "diesel" else settings.burner_fuel
        row = f"{fuel}.{book.project.plants[name].type}"
        stack = [replace(factor, name="stack") for factor in library.factors("seam/stack") if factor.name == row]
        book.offer(NAME, "stack", ["kg"], stack, plants=[name], gases=["co2", "ch4"])
    load_rows(db, "seam_plants", _PLANTS, (_plant_row(book, name, settings) for name, settings in plants.items()))
    tanks = ((name, *tank) for name, settings in plants.items() for tank in settings.tank_capacity_l.items())
    load_rows(db, "seam_tanks", _TANKS, (dict(zip(_TANKS, tank, strict=True)) for tank in tanks))


def _plant_row(book: FactorBook, name: str, settings: SeamSettings) -> dict[str, Any]:
    def key(setting: str, value: float | None, unit: str, default: str | None) -> str | None:
        if value is not None:
            return book.key(book.setting(f"{setting} of plant {name}", value, unit, settings.settings_source))
        return default and book.key(book.library.factor("seam/parameters", default))

    def or_default(value: float | None, default: str) -> float:
        return book.library.factor("seam/parameters", default).value if value is None else value

    unit = "m3" if settings.burner_fuel == "natural_gas" else "L"
    bitumen_kg_per_t = settings.baseline_bitumen_pct and settings.baseline_bitumen_pct * 10
    return vars(settings) | {
        "plant": name,
        "type": book.project.plants[name].type,
        "burner_unit": unit,
        "baseline_mix_temp_c": or_default(settings.baseline_mix_temp_c, "baseline_mix_temp"),
        "bitumen_kg_per_t": or_default(bitumen_kg_per_t, "baseline_bitumen"),
        "bitumen_key": key("baseline bitumen", bitumen_kg_per_t, "kg/t", "baseline_bitumen"),
        "heat_value_key": key("heat value", settings.heat_value_kj, f"kJ/{unit}", "gas_heat_value"),
        "efficiency_key": key("efficiency", settings.efficiency, "1", "efficiency"),
        "drying_key": key("drying fuel", settings.drying_fuel_per_t_aggregate, f"{unit}/t", None),
    }


def departures(project: Project) -> Iterator[Departure]:
    for name, plant in project.plants.items():
        for setting in _REPLACEABLE:
            if plant.seam is None or getattr(plant.seam, setting) is None:
                continue
            if setting == "heat_value_kj" and plant.seam.burner_fuel != "natural_gas":
                continue  # the protocol has no default to depart from
            default = plant.model_copy(update={"seam": plant.seam.model_copy(update={setting: None})})
            without = project.model_copy(update={"plants": project.plants | {name: default}})
            value = f"{getattr(plant.seam, setting):g}"
            yield Departure(
                f"plants.{name}.seam.{setting}", value, plant.seam.settings_source, "settings_source", without, name
            )


METHOD = Method(
    NAME,
    "Alberta bitumen substitution protocol (October 2008)",
    Path(__file__).parent,
    (Mix("seam", is_hot=True, family="seam", stock_dosed=_BINDERS, stocked=_BINDERS, priced=_BINDERS),),
    prepare,
    ("seam_plants", "seam_tanks"),
    departures,
    position=2,
)
