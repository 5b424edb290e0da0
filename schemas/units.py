"""Units and their exact sizes. Every conversion in the product goes through this table."""

from typing import Literal, NamedTuple

Dimension = Literal["mass", "distance", "energy", "volume", "time", "temperature"]


class Unit(NamedTuple):
    dimension: Dimension
    size: float  # in kg, km, kJ, litres or hours


KG_PER_LB = 0.45359237
KJ_PER_BTU = 1.05505585262  # International Table
LITRES_PER_CUBIC_FOOT = 28.316846592
INCHES_PER_FOOT = 12
MM_PER_INCH = 25.4
SQUARE_FEET_PER_SQUARE_YARD = 9

UNITS: dict[str, Unit] = {
    "g": Unit("mass", 0.001),
    "kg": Unit("mass", 1.0),
    "t": Unit("mass", 1000.0),
    "lb": Unit("mass", KG_PER_LB),
    "short_ton": Unit("mass", 2000 * KG_PER_LB),
    "km": Unit("distance", 1.0),
    "mi": Unit("distance", 1.609344),
    "m": Unit("distance", 0.001),
    "ft": Unit("distance", 0.0003048),
    "kJ": Unit("energy", 1.0),
    "MJ": Unit("energy", 1e3),
    "GJ": Unit("energy", 1e6),
    "Wh": Unit("energy", 3.6),
    "kWh": Unit("energy", 3600.0),
    "MWh": Unit("energy", 3.6e6),
    "Btu": Unit("energy", KJ_PER_BTU),
    "kBtu": Unit("energy", 1e3 * KJ_PER_BTU),
    "therm": Unit("energy", 1e5 * KJ_PER_BTU),
    "Dth": Unit("energy", 1e6 * KJ_PER_BTU),
    "MMBtu": Unit("energy", 1e6 * KJ_PER_BTU),
    "L": Unit("volume", 1.0),
    "gal": Unit("volume", 3.785411784),
    "imp_gal": Unit("volume", 4.54609),
    "m3": Unit("volume", 1000.0),
    "scf": Unit("volume", LITRES_PER_CUBIC_FOOT),
    "ccf": Unit("volume", 100 * LITRES_PER_CUBIC_FOOT),
    "Mcf": Unit("volume", 1000 * LITRES_PER_CUBIC_FOOT),
    "h": Unit("time", 1.0),
}


def ratio(source: str, target: str) -> float:
    """How many `target` make one `source`."""
    if UNITS[source].dimension != UNITS[target].dimension:
        raise ValueError(f"{source} and {target} measure different things")
    return UNITS[source].size / UNITS[target].size


def celsius(fahrenheit: float) -> float:
    return (fahrenheit - 32) / 1.8


def fahrenheit(celsius: float) -> float:
    return celsius * 1.8 + 32


def stored_energy_unit(energy: str, unit: str) -> str | None:
    """The unit in which a bill's quantity is stored, or None where `unit` cannot measure that energy."""
    dimension = UNITS[unit].dimension
    if energy == "electricity":
        return "kWh" if dimension == "energy" else None
    if dimension == "volume":
        return "m3" if energy == "natural_gas" else "L"
    return "therm" if dimension == "energy" else None
