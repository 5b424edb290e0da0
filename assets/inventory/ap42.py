"""AP-42's whole table for asphalt plants: each plant's processes, and the factors of each."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import fsum
from typing import Any

from assets.methods.factor_book import FactorBook
from factor_sources.library import Factor, Library
from factor_sources.published import heat_value
from ledger.database import Database, load_rows

Row = Mapping[str, str]
Site = dict[str, Any]

_TABLE = "air/ap42_asphalt_plants"
# Pollutants with lines of their own, under the names that stack tests use. The rest are shares of `hap`.
_OWN_LINES = {
    "CO": "co",
    "NOX": "nox",
    "SO2": "sox",
    "VOC": "nmvoc",
    "PM-PRI": "pm",
    "PM-FIL": "pm_filterable",
    "PM10-PRI": "pm10",
    "PM10-FIL": "pm10_filterable",
    "PM25-FIL": "pm25_filterable",
    "7439921": "lead",
}
_ONLY_TESTED = {"pollutant_code": "PM25-PRI", "pollutant": "PM2.5 Primary (Filt + Cond)", "pollutant_class": "CAP"}
_DRYER_FUELS = {
    "natural_gas": "natural_gas",
    "propane": "natural_gas",
    "diesel": "no2_oil",
    "fuel_oil": "no2_oil",
    "gasoline": "no2_oil",
    "recycled_oil": "waste_or_no6_oil",
}
_HEATER_FUELS = ("diesel", "fuel_oil")
_CHROMIUM_VI = "18540299"  # part of chromium
_TABLES = {
    "processes": dict.fromkeys(("plant", "source", "energy", "scc", "rate"), "varchar"),
    "hazard_shares": dict.fromkeys(("total_key", "compound", "key", "rating"), "varchar")
    | {"share": "double", "is_in_total": "boolean"},
    "pollutant_codes": dict.fromkeys(("pollutant", "pollutant_code", "pollutant_name", "pollutant_class"), "varchar")
    | {"is_retired": "boolean"},
}
TABLES = tuple(_TABLES)


def offer_table(db: Database, book: FactorBook, sites: list[Site]) -> list[dict[str, Any]]:
    """Makes TABLES, and returns each factor's quality. The file is read only where a plant uses it."""
    sites = [site for site in sites if site["uses_table"]]
    table = book.library.rows(_TABLE) if sites else ()
    tables: dict[str, list[dict[str, Any]]] = {name: [] for name in _TABLES}
    qualities: list[dict[str, Any]] = []
    sccs = {(row["plant_type"], row["fuel"], row["source"].partition("_screens")[0]): row["scc"] for row in table}
    offered = set()
    for site in sites:
        for source, energy, scc, control in _processes(site, sccs):
            rate = f"ap42.{scc}.{control}"
            tables["processes"].append({**site, "source": source, "energy": energy, "scc": scc, "rate": rate})
            if rate not in offered:
                offered.add(rate)
                qualities += _offer(book, rate, _rows_for(table, scc, control), tables["hazard_shares"])
    tables["pollutant_codes"] = _codes(table)
    for name, columns in _TABLES.items():
        load_rows(db, name, columns, tables[name])
    return qualities


def _processes(site: Site, sccs: Mapping[tuple[str, str, str], str]) -> Iterator[tuple[str, str | None, str, str]]:
    """Source, fuel, SCC and control."""
    plant_type = f"drum_{site['drum_flow']}" if site["type"] == "drum" and site["drum_flow"] else site["type"]
    for energy, fuel in _DRYER_FUELS.items():
        yield "dryer", energy, sccs[plant_type, fuel, "dryer"], site["control"] or "fabric_filter"
    for energy in _HEATER_FUELS:
        yield "heater", energy, sccs["any", "distillate_oil", "asphalt_heater"], "uncontrolled"
    for source in ("silo_filling", "load_out", "yard"):
        yield source, None, sccs["any", "", source], "uncontrolled"


def _rows_for(table: tuple[Row, ...], scc: str, control: str) -> list[Row]:
    """One for each pollutant: behind this control, else behind a baghouse, else uncontrolled.

    Dust depends on the control, so it never takes another's factor. A drum's dust is the same for every fuel.
    """
    own = [row for row in table if row["scc"] == scc]
    any_fuel = [row for row in table if row["fuel"] == "unspecified" and own[0]["plant_type"].startswith("drum")]
    chosen: dict[str, Row] = {}
    for wanted in (control, "fabric_filter", "uncontrolled"):
        for row in (*own, *any_fuel):
            if row["control"] == wanted and (wanted == control or not row["pollutant_code"].startswith("PM")):
                chosen.setdefault(row["pollutant_code"], row)
    chosen.pop("CO2", None)  # greenhouse gases follow the fuel
    if own[0]["source"] in ("silo_filling", "load_out"):
        del chosen["CO"]  # their equations give it
    return list(chosen.values())


def _offer(book: FactorBook, rate: str, rows: list[Row], shares: list[dict[str, Any]]) -> list[dict[str, Any]]:
    factors = [(_factor(book.library, rate, row), row) for row in rows]
    counted = [(factor, row) for factor, row in factors if _is_in_total(row)]
    citation = book.library.cite("webfire", f"SCC {rows[0]['scc']}, the sum of {len(counted)} hazardous pollutants")
    total = replace(counted[0][0], gas="hap", value=fsum(factor.value for factor, _ in counted), citation=citation)
    priced = [(factor, row["rating"]) for factor, row in factors if row["pollutant_code"] in _OWN_LINES]
    priced.append((total, max(row["rating"] for _, row in counted)))
    units, bridge = (("L", "therm"), heat_value(book.library, "diesel")) if total.unit == "lb/gal" else (("t",), None)
    book.offer("inventory", rate, units, [factor for factor, _ in priced], plants=[""], bridge=bridge, gases=())
    shares += [
        {"total_key": total.key, "compound": factor.gas, "key": book.key(factor), "rating": row["rating"]}
        | {"share": factor.value / total.value, "is_in_total": _is_in_total(row)}
        for factor, row in factors
        if row["pollutant_code"] not in _OWN_LINES
    ]
    quality = {"method": "ap42", "equation": "Throughput x factor"}
    return [quality | {"key": factor.key, "rating": rating} for factor, rating in priced]


def _is_in_total(row: Row) -> bool:
    """Lead is hazardous too. A retired code is a sum of other rows, or has left the list."""
    is_hazard = row["pollutant_class"] == "HAP" or row["pollutant"] == "Lead"
    return is_hazard and not row["code_retired_after"] and row["pollutant_code"] != _CHROMIUM_VI


def _factor(library: Library, rate: str, row: Row) -> Factor:
    where = f"{row['document']}, SCC {row['scc']}, {row['control'].replace('_', ' ')}, record {row['webfire_id']}"
    unit = row["unit"].replace("gallon", "gal")
    return Factor(rate, float(row["value"]), unit, library.cite("webfire", where), _name(row))


def _name(row: Row) -> str:
    return _OWN_LINES.get(row["pollutant_code"], "co2" if row["pollutant_code"] == "CO2" else row["pollutant"].lower())


def _codes(table: tuple[Row, ...]) -> list[dict[str, Any]]:
    rows = {_name(row): row for row in table} | {"pm25": _ONLY_TESTED}
    return [
        {
            **row,
            "pollutant": name,
            "pollutant_name": row["pollutant"],
            "is_retired": bool(row.get("code_retired_after")),
        }
        for name, row in rows.items()
    ]
