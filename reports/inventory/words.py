"""How the inventory names and prints things."""

from typing import Any

from reports.document import Style, Text
from reports.text import MISSING, number, significant
from schemas.units import ratio

Row = dict[str, Any]

CSV = "inventory.csv"
JSON = "the output of pavetrace inventory --json"
SOURCES = {
    "dryer": "Dryer",
    "heater": "Heater",
    "load_out": "Load-out",
    "silo_filling": "Silo filling",
    "yard": "Yard",
    "evaporation": "Evaporation",
}
POLLUTANTS = {
    "nox": "NOx",
    "co": "CO",
    "nmvoc": "NMVOC",
    "toc": "TOC",
    "tog": "TOG",
    "sox": "SOx",
    "pm": "PM",
    "pm10": "PM10",
    "pm25": "PM2.5",
    "pm_filterable": "PM, filterable",
    "pm10_filterable": "PM10, filterable",
    "pm25_filterable": "PM2.5, filterable",
    "organic_pm": "Organic PM",
    "lead": "Lead",
    "hap": "HAPs",
    "pah": "PAH",
    "co2": "CO2",
    "ch4": "CH4",
    "n2o": "N2O",
    "co2e": "CO2e",
}
METHODS = {
    "stack_test": "Stack test",
    "eea": "EEA",
    "ap42": "AP-42",
    "ipcc": "IPCC",
    "epa": "EPA",
    "site_factor": "Site factor",
    "carb": "CARB",
    "distillate": "Own distillate",
}
ROUTES = {"metered": "Metered", "temperature": "By temperature", "none": "Not estimated"}
STANDINGS: dict[str, tuple[str, Style]] = {
    "within": ("Within", "good"),
    "near": ("Near", "warn"),
    "above": ("Above", "bad"),
    "not_estimated": ("Not estimated", "warn"),
}


def limited(limit: Row) -> str:
    """What an annual limit is on."""
    name = limit["pollutant"]
    if name == "single_hap":
        return "Largest hazardous pollutant" + (f" ({limit['largest']})" if limit["largest"] else "")
    return POLLUTANTS.get(name, str(name).capitalize())


def limit_unit(limit: Row) -> str:
    return {"short_ton/yr": "short tons", "t/yr": "tonnes", "lb/yr": "lb"}[limit["unit"]]


def place(row: Row) -> str:
    return str(row.get("plant") or row.get("county") or "No plant named")


def in_order(row: Row) -> tuple[int, int]:
    """A sort key: by source, then pollutant."""
    return list(SOURCES).index(row["source"]), list(POLLUTANTS).index(row["pollutant"])


def short_tons(kg: float) -> float:
    return kg * ratio("kg", "short_ton")


def tonnes(kg: float) -> float:
    return kg * ratio("kg", "t")


def both_tons(kg: float | None) -> Text:
    """Short tons, with tonnes beneath."""
    if kg is None:
        return Text(MISSING)
    return Text(_tons(short_tons(kg)), detail=_tons(tonnes(kg)))


def _tons(tons: float) -> str:
    """Three figures, but at most four decimals: twelve months must fit across a page."""
    if tons and abs(tons) < 0.01:
        return number(tons, 4) if round(tons, 4) else "<0.0001"
    return significant(tons, 3)
