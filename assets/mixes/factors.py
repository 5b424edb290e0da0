"""The footprints' factors and settings, as tables for their SQL."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, get_args

from assets.methods.factor_book import FactorBook
from factor_sources.library import Factor, Library
from factor_sources.published import combustion_factors, grid_factors, heat_value, warming_potential
from ledger.database import Database, load_rows
from schemas.project import Project
from schemas.project.mixes import INGREDIENTS, Mode, Modifier, SupplierFactor
from schemas.units import ratio
from schemas.vocabulary import AGGREGATES, FUELS

_METHOD = "mixes"
# USLCI has no used oil and no gasoline, so the nearest oil stands in.
_UPSTREAM = {"natural_gas": "natural_gas_boiler", "propane": "lpg_boiler", "recycled_oil": "residual_oil_boiler"}
_OTHER_UPSTREAM = "diesel_boiler"
_HAULS = dict.fromkeys(("plant", "material", "supplier", "mode"), "varchar") | {"one_way_km": "double"}
_HEATS = {"energy": "varchar", "unit": "varchar", "mmbtu": "double"}
TABLES = ("factors", "parameters", "lookup", "modes", "stones", "heats", "set_hauls")


def load_factors(db: Database, project: Project, library: Library, plants: list[str]) -> None:
    """Makes TABLES."""
    book = FactorBook(project, library, {}, plants)
    book.parameters(warming_potential(library, project.gwp, gas) for gas in ("ch4", "n2o"))
    _offer_materials(book)
    _offer_electricity(book)
    heats = []
    for fuel in FUELS:
        heat, volume = heat_value(library, fuel), "m3" if fuel == "natural_gas" else "L"
        upstream = _uslci(library, _UPSTREAM.get(fuel, _OTHER_UPSTREAM), "gwp_upstream_kg_co2e")
        book.offer(_METHOD, f"fuel.{fuel}", ("therm", volume), combustion_factors(library, fuel), bridge=heat)
        book.offer(_METHOD, f"fuel.{fuel}.upstream", ("therm", volume), [upstream], bridge=heat)
        sizes = {"therm": ratio("therm", "MMBtu"), volume: ratio(volume, heat.unit.partition("/")[2]) * heat.value}
        heats += [{"energy": fuel, "unit": unit, "mmbtu": mmbtu} for unit, mmbtu in sizes.items()]
    modes = [{"mode": mode, "key": book.key(_uslci(library, mode))} for mode in get_args(Mode)]
    load_rows(db, "modes", {"mode": "varchar", "key": "varchar"}, modes)
    load_rows(db, "stones", {"material": "varchar"}, ({"material": stone} for stone in AGGREGATES))
    load_rows(db, "heats", _HEATS, heats)
    load_rows(db, "set_hauls", _HAULS, (haul for plant in book.plants for haul in _hauls(project, plant)))
    book.load(db)


def _uslci(library: Library, item: str, column: str = "gwp_kg_co2e") -> Factor:
    (row,) = (row for row in library.rows("uslci_cradle_to_gate") if row["item"] == item)
    part = ", before combustion" if "upstream" in column else ""
    name = f"{item.removesuffix('_boiler')}.upstream" if part else item
    return Factor(name, float(row[column]), f"kg/{row['per']}", library.cite("uslci", f'"{row["process"]}"{part}'))


def _offer_materials(book: FactorBook) -> None:
    library = book.library
    rap = library.factor("mixes/fitted", "rap")
    published = dict.fromkeys(AGGREGATES, library.factor("mixes/fitted", "aggregate")) | {
        "rap": rap,
        "ras": rap,
        "cement": _uslci(library, "portland_cement"),
        "lime": _uslci(library, "quicklime"),
        "water": library.factor("vm0039/factors", "material.water"),
    }
    for material in INGREDIENTS:
        for modifier in get_args(Modifier) if material == "bitumen" else (None,):
            usual = _uslci(library, f"binder_{modifier}") if modifier else published.get(material)
            name = ".".join(filter(None, ("material", material, modifier)))
            plants: dict[SupplierFactor | None, list[str]] = defaultdict(list)
            for plant in book.plants:
                plants[_supplier_factor(book.project, plant, material, modifier)].append(plant)
            for own, served in plants.items():
                factor = Factor(name, own.kg_co2e_per_t, "kg/t", own.source, source="site") if own else usual
                # A supplier's factor comes before those that the credits use.
                site_name = "none" if own else f"material.{material}"
                book.offer(_METHOD, name, ["t"], [factor] if factor else [], plants=served, site_name=site_name)


def _supplier_factor(project: Project, plant: str, material: str, modifier: str | None) -> SupplierFactor | None:
    """The narrowest that applies."""
    fitting = [
        factor
        for factor in project.mixes.factors
        if factor.material == material and factor.plant in (None, plant) and factor.modifier in (None, modifier)
    ]
    return max(fitting, key=lambda factor: (bool(factor.plant), bool(factor.modifier)), default=None)


def grid_of(project: Project, name: str) -> str | None:
    """A plant that may be in the United States takes the national average until it names its subregion."""
    plant = project.plants.get(name)
    is_abroad = plant and (plant.country not in (None, "US") or plant.province)
    return (plant and plant.egrid_subregion) or (None if is_abroad else "US")


def _offer_electricity(book: FactorBook) -> None:
    grids: dict[str | None, list[str]] = defaultdict(list)
    for plant in book.plants:
        grids[grid_of(book.project, plant)].append(plant)
    for grid, plants in grids.items():
        book.offer(_METHOD, "electricity", ["kWh"], grid_factors(book.library, grid, {}) if grid else [], plants=plants)


def _hauls(project: Project, plant: str) -> Iterator[dict[str, Any]]:
    """A plant's own legs for a material replace the project's."""
    in_yard = project.plants[plant].yard_materials if plant in project.plants else ()
    for material in INGREDIENTS:
        legs = [haul for haul in project.mixes.hauls if haul.material == material]
        legs = [haul for haul in legs if haul.plant == plant] or [haul for haul in legs if haul.plant is None]
        for haul in legs:
            yield vars(haul) | {"plant": plant, "one_way_km": haul.distance * ratio(haul.unit, "km")}
        if not legs and material in in_yard:
            yield {
                "plant": plant,
                "material": material,
                "supplier": "The plant's yard",
                "mode": "truck",
                "one_way_km": 0,
            }
