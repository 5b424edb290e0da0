"""The inventory's factors, as tables for its SQL."""

from dataclasses import replace
from math import fsum
from typing import Any

from assets.inventory import ap42
from assets.methods.factor_book import FactorBook
from factor_sources.library import Factor, Library
from factor_sources.published import combustion_factors, heat_value, warming_potential
from ledger.database import Database, load_rows
from schemas.project.inventory import Price
from schemas.units import UNITS, ratio
from schemas.vocabulary import FUELS

GASEOUS_FUELS = ("natural_gas", "propane")
_METHOD = "inventory"
_QUALITIES = dict.fromkeys(("key", "method", "equation", "rating"), "varchar") | {"low": "double", "high": "double"}
_FUELS = dict.fromkeys(("energy", "unit", "phase"), "varchar") | dict.fromkeys(("mmbtu", "price"), "double")
_CLASSES = dict.fromkeys(("class", "pattern", "category_code", "category", "pct_key"), "varchar")
_BOOK = {"factors": "cited_factors", "parameters": "air_parameters", "lookup": "offers"}  # apart from the credits'
TABLES = (*_BOOK.values(), *ap42.TABLES, "qualities", "fuels", "classes", "densities", "compound_shares")


def load_factors(db: Database, book: FactorBook, sites: list[ap42.Site]) -> None:
    """Makes TABLES."""
    library = book.library
    book.parameters([*library.factors("air/parameters"), moisture_coefficient(library), *_truck_settings(book)])
    book.parameters(warming_potential(library, book.project.gwp, gas) for gas in ("ch4", "n2o"))
    load_rows(db, "qualities", _QUALITIES, [*_offer_emission_factors(book), *ap42.offer_table(db, book, sites)])
    load_rows(db, "fuels", _FUELS | {"heat_key": "varchar", "price_key": "varchar"}, _fuels(book))
    _load_products(db, book)
    _load_compounds(db, book)
    book.load(db)
    db.execute("".join(f"alter table air.{old} rename to {new};" for old, new in _BOOK.items()))
    db.execute("set variable air = (select map(list(name), list({'key': key, 'value': value})) from air_parameters)")


def moisture_coefficient(library: Library) -> Factor:
    """The source prints its corrections but not their coefficient: the least-squares line through the origin."""
    rows = library.rows("air/moisture")
    wetter = [float(row["warm_moisture_pct"]) - float(row["hot_moisture_pct"]) for row in rows]
    corrections = [float(row["correction_mmbtu_per_short_ton"]) for row in rows]
    slope = fsum(x * y for x, y in zip(wetter, corrections, strict=True)) / fsum(x * x for x in wetter)
    citation = library.cite(rows[0]["document"], f"{rows[0]['where']}, fitted to its {len(rows)} corrections")
    return Factor("saving.moisture", slope, "MMBtu/short_ton/%", citation)


def _truck_settings(book: FactorBook) -> list[Factor]:
    settings = book.project.inventory
    given = (("payload", settings.truck_payload_t, "t"), ("economy", settings.truck_km_per_litre, "km/L"))
    return [book.setting(f"own_truck.{name}", value, unit, None) for name, value, unit in given if value]


def _offer_emission_factors(book: FactorBook) -> list[dict[str, Any]]:
    """Price every activity. Returns each factor's method, rating and interval."""
    library, table = book.library, "air/emission_factors"
    published: dict[str, list[Factor]] = {}
    qualities = []
    for factor, row in zip(library.factors(table), library.rows(table), strict=True):
        published.setdefault(factor.name, []).append(factor)
        interval = {end: float(row[end]) / factor.value if row[end] else None for end in ("low", "high")}
        qualities.append(
            row | interval | {"key": factor.key, "equation": row["where"], "rating": row["rating"] or None}
        )
    for fuel in FUELS:
        factors = published.pop(f"fuel.{fuel}", None)
        if factors is None or book.project.inventory.greenhouse_factors == "epa":
            factors = combustion_factors(library, fuel)
            qualities += [{"key": factor.key, "method": "epa", "equation": "Fuel x factor"} for factor in factors]
        units, bridge = (*_billed_units(fuel), "MMBtu"), heat_value(library, fuel)
        book.offer(_METHOD, f"fuel.{fuel}", units, factors, bridge=bridge)
        if fuel in GASEOUS_FUELS:
            book.offer(_METHOD, f"eea.{fuel}", units, published["eea"], plants=[""], bridge=bridge, gases=())
    del published["eea"]
    for name, factors in published.items():
        book.offer(_METHOD, name, ["t"], factors, plants=[""], gases=())
    return qualities


def _billed_units(fuel: str) -> tuple[str, str]:
    return "therm", "m3" if fuel == "natural_gas" else "L"


def _fuels(book: FactorBook) -> list[dict[str, Any]]:
    """For each fuel and billed unit: its heat, and the price of one MMBtu."""
    settings = book.project.inventory
    quoted = {factor.name: factor for factor in book.library.factors("air/parameters")}
    rows = []
    for fuel in FUELS:
        heat = heat_value(book.library, fuel)
        own: Price | None = settings.fuel_prices.get(fuel)  # type: ignore[call-overload]
        price = quoted.get(f"price.{fuel}") if settings.currency == "USD" else None
        if own:
            price = book.setting(f"price.{fuel}", own.value, f"{settings.currency}/{own.per}", None)
        row = {"energy": fuel, "phase": "gas" if fuel in GASEOUS_FUELS else "oil", "heat_key": book.key(heat)}
        priced = {}
        if price:
            per = price.unit.rpartition("/")[2]
            priced = {"price": price.value / _mmbtu_in(per, heat), "price_key": book.key(price)}
        rows += [row | priced | {"unit": unit, "mmbtu": _mmbtu_in(unit, heat)} for unit in _billed_units(fuel)]
    return rows


def _mmbtu_in(unit: str, heat: Factor) -> float:
    if UNITS[unit].dimension == "energy":
        return ratio(unit, "MMBtu")
    return ratio(unit, heat.unit.partition("/")[2]) * heat.value


def _load_products(db: Database, book: FactorBook) -> None:
    """Asphalt's classes, and its densities. A grade's own density comes before its class's."""
    library = book.library
    table = zip(library.factors("air/densities"), library.rows("air/densities"), strict=True)
    densities = [{"pattern": row["pattern"], "key": book.key(factor)} for factor, row in table]
    classes = []
    for row in library.rows("air/classes"):
        citation = library.cite(row["document"], row["where"])
        share = Factor(f"asphalt_pct.{row['class']}", float(row["asphalt_pct"]), "%", citation)
        classes.append(row | {"pct_key": book.key(share)})
        if row["lb_per_gal"]:
            citation = library.cite(row["document"], row["density_where"])
            density = Factor(f"density.{row['class']}", float(row["lb_per_gal"]), "lb/gal", citation)
            densities.append({"class": row["class"], "key": book.key(density)})
    load_rows(db, "classes", _CLASSES, classes)
    load_rows(db, "densities", dict.fromkeys(("pattern", "class", "key"), "varchar"), densities)


def _load_compounds(db: Database, book: FactorBook) -> None:
    """Each compound's adjusted average, over that of the pollutant which it is part of."""
    table = list(zip(book.library.factors("air/compounds"), book.library.rows("air/compounds"), strict=True))
    wholes = {(row["source"], factor.name): factor.value for factor, row in table if factor.name == row["part_of"]}
    shares = []
    for factor, row in table:
        if factor.name != row["part_of"]:
            whole = wholes[row["source"], row["part_of"]]
            citation = f"{factor.citation}: {factor.value:g} of {whole:g} lb a ton"
            share = replace(factor, value=factor.value / whole, unit="kg/kg", citation=citation, gas=row["part_of"])
            shares.append(row | {"compound": factor.name, "share": share.value, "key": book.key(share)})
    columns = dict.fromkeys(("source", "part_of", "compound", "key"), "varchar") | {"share": "double"}
    load_rows(db, "compound_shares", columns, shares)
