"""Bills, tank and stockpile counts, and the plant's own meter readings."""

from schemas.fields import BY_ITEM, DATE, ENERGY_UNITS, MASS_UNITS, PLANT, POSITIVE, Field, Kind
from schemas.vocabulary import ENERGIES, FUELS, MATERIALS

_METER = Field("meter", "text", "The meter, tank or account.")
_ENERGY = Field("energy", "choice", "What was supplied.", required=True, choices=ENERGIES)
_UNIT = Field("unit", "unit", "Stored as kWh, therm, m3 (gas) or L.", required=True, choices=ENERGY_UNITS)
_START = Field("start", "date", "The first day.", required=True)
_END = Field("end", "date", "The last day.", required=True)


def _amount(name: str, description: str, *, required: bool = False) -> Field:
    return Field(name, "number", description, required, unit=BY_ITEM, unit_field="unit")


UTILITY_BILLS = Kind(
    "utility_bills",
    "Electricity and fuel. A bill of one day is a delivery.",
    (
        PLANT,
        _METER,
        _ENERGY,
        _START,
        _END,
        _amount("quantity", "Energy or fuel supplied.", required=True),
        _UNIT,
        Field("estimated", "flag", "The supplier estimated the reading.", default=False),
        Field("invoice", "text", "The invoice number."),
    ),
    identity=("plant", "meter", "energy", "start", "end", "invoice"),
    dates=("start", "end"),
    item="energy",
    repeats_count='start = "end"',
    only_plant=True,
)

STOCK_COUNTS = Kind(
    "stock_counts",
    "A tank or stockpile over a period: use is opening + received - closing. With no counts, purchases stand for use.",
    (
        PLANT,
        Field("item", "choice", "A fuel or a material.", required=True, choices=FUELS + MATERIALS),
        _START,
        _END,
        _amount("opening", "In stock before the first day."),
        Field(
            "received",
            "number",
            "Delivered in the period. Blank: as the tickets or bills say.",
            required=True,
            unit=BY_ITEM,
            unit_field="unit",
            optional_since=2,
        ),
        _amount("closing", "In stock after the last day."),
        Field("unit", "unit", "Stored as t, therm, m3 or L.", required=True, choices=MASS_UNITS + ENERGY_UNITS),
    ),
    identity=("plant", "item", "start", "end"),
    dates=("start", "end"),
    item="item",
    only_plant=True,
)

SHUTDOWNS = Kind(
    "shutdowns",
    "Days on which the plant was shut, so that it has no production, tickets or logs for them.",
    (PLANT, _START, _END, Field("reason", "text", "Why it was shut.", required=True)),
    identity=("plant", "start", "end"),
    dates=("start", "end"),
    only_plant=True,
    feeds_credit=False,
    since=2,
)

METER_READINGS = Kind(
    "meter_readings",
    "The plant's own readings of a meter's register, to check bills against.",
    (
        DATE,
        PLANT,
        _METER,
        _ENERGY,
        _amount("reading", "The register at the end of the day.", required=True),
        _UNIT,
        Field("multiplier", "number", "What one step of the register stands for.", default=1.0, possible=POSITIVE),
    ),
    identity=("date", "plant", "meter", "energy"),
    item="energy",
    only_plant=True,
    feeds_credit=False,
)
