"""VM0039's factors and settings."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from assets.methods.factor_book import FactorBook
from assets.methods.method import Departure, Method, Mix
from assets.methods.vm0039 import equipment
from factor_sources import published
from factor_sources.library import Factor, Library
from ledger.database import Database, fetch, load_rows
from schemas.errors import suggestion
from schemas.project import Project
from schemas.project.factors import slug
from schemas.vocabulary import FUELS, MATERIALS

NAME = "vm0039"
_LAST_YEAR = 2100
_PRICED = ("bitumen", "emulsion", "cement", "lime")
_MACHINES = dict.fromkeys(("type", "manufacturer", "class", "name", "labor_factor", "needs"), "varchar")


def prepare(db: Database, book: FactorBook) -> None:
    library = book.library
    printed = {factor.name: [factor] for factor in library.factors("vm0039/factors")}
    book.parameters([*library.factors("vm0039/parameters"), *benchmarks(library), *_settings(book)])
    book.offer(NAME, "truck", ["mi"], printed["truck"])
    for name in (f"material.{material}" for material in MATERIALS):
        book.offer(NAME, name, ["kg"], printed.get(name, []))
    for fuel in FUELS:
        factors = printed.get(f"fuel.{fuel}") or published.combustion_factors(library, fuel)
        book.offer(NAME, f"fuel.{fuel}", ["L", "m3", "therm"], factors, bridge=published.heat_value(library, fuel))
    for name in book.plants:
        subregion = name in book.project.plants and book.project.plants[name].egrid_subregion
        grid = published.grid_factors(library, subregion, book.egrid_years) if subregion else []
        book.offer(NAME, "electricity", ["kWh"], grid, plants=[name])
    _offer_equipment(db, book)
    meters = ((name, meter) for name, plant in book.project.plants.items() for meter in plant.hot_mix_meters)
    rows = ({"plant": name, "meter": meter.lower()} for name, meter in meters)
    load_rows(db, "vm0039_hot_meters", {"plant": "varchar", "meter": "varchar"}, rows)


def benchmarks(library: Library) -> Iterator[Factor]:
    """Table 4, carried past its last year by section 6's yearly step."""
    printed = library.factors("vm0039/benchmarks")
    yield from printed
    step = library.factor("vm0039/parameters", "benchmark_annual_step").value
    last_year = max(factor.valid_to.year for factor in printed)
    for factor in (factor for factor in printed if factor.valid_to.year == last_year):
        for year in range(last_year + 1, _LAST_YEAR + 1):
            yield replace(
                factor,
                value=round(factor.value - step * (year - last_year), 9),
                citation=f"{factor.citation}, less {step} a year to {year} (section 6)",
                valid_from=date(year, 1, 1),
                valid_to=date(year, 12, 31),
                source="extrapolated",
            )


def _settings(book: FactorBook) -> Iterator[Factor]:
    settings = book.project.vm0039
    discount = book.library.factor("vm0039/parameters", "map_discount")
    yield replace(discount, name="map_allowance", value=1 + discount.value, citation=f"{discount.citation}, as 1 + DF")
    if settings.return_trips:
        yield replace(book.library.factor("vm0039/parameters", "return_trip"), name="legs_per_trip")
    else:
        yield book.setting("legs_per_trip", 1, "1", settings.return_trips_source)
    yield book.setting("baseline_discount", settings.baseline_discount, "1", settings.baseline_discount_source)


def _offer_equipment(db: Database, book: FactorBook) -> None:
    site_names = sorted({factor.family for factor in book.project.factors if factor.family.startswith("equipment.")})
    by_class = {equipment.machine_class(name.removeprefix("equipment.")): name for name in site_names}
    conversions = {factor.name: factor for factor in book.library.factors("vm0039/parameters")}
    machines = fetch(db, "from machine_types")
    offered = set()
    for machine in machines:
        machine_type, exact = machine["type"], f"equipment.{slug(machine['type'])}"
        listed = equipment.appendix_b(book.library, machine_type, machine["manufacturer"], machine["hp"])
        site_name = exact if exact in site_names else by_class.get(equipment.machine_class(machine_type), exact)
        conversion = conversions.get(f"labor_conversion.{equipment.labor_class(machine_type)}")
        name = f"{site_name} {listed and listed.key}"
        machine |= {
            "class": equipment.machine_class(machine_type),
            "name": name,
            "labor_factor": conversion and book.key(conversion),
            "needs": f'Appendix B lists no machine of type "{machine_type}".'
            f"{suggestion(machine_type, equipment.listed_types(book.library))} "
            f'Correct the type, or add a cited factor named "{exact}" in kg/h under [[factors]] in pavetrace.toml.',
        }
        if name not in offered:
            offered.add(name)
            book.offer(NAME, name, ["h"], [listed] if listed else [], site_name=site_name)
    load_rows(db, "vm0039_machines", _MACHINES | {"hp": "double"}, machines)


def departures(project: Project) -> Iterator[Departure]:
    settings = project.vm0039
    if not settings.return_trips:
        without = project.model_copy(update={"vm0039": settings.model_copy(update={"return_trips": True})})
        yield Departure("vm0039.return_trips", "false", settings.return_trips_source, "return_trips_source", without)
    for name, plant in project.plants.items():
        if plant.hot_mix_meters:
            charged = project.plants | {name: plant.model_copy(update={"hot_mix_meters": {}})}
            meters, sources = "; ".join(plant.hot_mix_meters), "; ".join(plant.hot_mix_meters.values())
            without = project.model_copy(update={"plants": charged})
            yield Departure(f"plants.{name}.hot_mix_meters", meters, sources, "hot_mix_meters", without)


METHOD = Method(
    NAME,
    "Verra VM0039 v1.0",
    Path(__file__).parent,
    tuple(
        Mix(name, is_hot=False, family="cold", stocked=(binder, "cement"), priced=_PRICED)
        for name, binder in (("fsb", "bitumen"), ("emulsion", "emulsion"))
    ),
    prepare,
    ("vm0039_machines", "vm0039_hot_meters"),
    departures,
    position=1,
)
