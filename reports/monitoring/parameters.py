"""The factors and the monitored quantities that a method's lines use."""

from collections import defaultdict

from reports.document import Block, table
from reports.monitoring.part import Monitored, Wording
from reports.monitoring.period import Period, Row
from reports.text import number, significant

GASES = {"co2": "CO2", "ch4": "CH4", "n2o": "N2O", "co2e": "CO2e"}
_ORIGINS = {"site": "Site factor: ", "extrapolated": "Extrapolated: "}
_BASES = {"default": "measured, with a default applied"}
_EVERY_DIGIT = 7


def fixed_parameters(period: Period, wording: Wording) -> Block:
    factors = [row for row in period.query("factors", wording.method) if row["source"] not in ("records", "conversion")]
    return _factor_table("Factors used, with their sources. Unit conversions are exact", factors, wording, _EVERY_DIGIT)


def derived_parameters(period: Period, wording: Wording) -> list[Block]:
    factors = [row for row in period.query("factors", wording.method) if row["source"] == "records"]
    return [_factor_table("Values taken or worked out from the records", factors, wording, 4)] if factors else []


def monitored_quantities(period: Period, wording: Wording, rows: list[Row]) -> Block:
    """`rows` are those of activity.sql in which each quantity stands once."""
    sums: dict[tuple[Monitored, str, str], float] = defaultdict(float)
    for row in rows:
        if monitored := wording.measured(row):
            sums[monitored, row["unit"], row["basis"]] += row["quantity"]
    return table(
        "Quantities charged in the period, as recorded and before any factor",
        ["Parameter", ">Total", "Unit", "Basis", "Read from"],
        sorted(sums, key=lambda key: (key[0].records, key[0].name, key[1:])),
        lambda key: [key[0].name, number(sums[key]), key[1], _BASES.get(key[2], key[2]), key[0].records],
        empty="No quantity could be priced in this period.",
    )


def _factor_table(caption: str, factors: list[Row], wording: Wording, digits: int) -> Block:
    def cells(row: Row) -> list[str]:
        name, gas = wording.factor(row["name"]), GASES[row["gas"] or "co2e"]
        spread = "" if row["uncertainty_pct"] is None else f" \N{PLUS-MINUS SIGN}{row['uncertainty_pct']:g}%"
        return [
            name if gas == "CO2e" or gas in name else f"{name}, {gas}",
            significant(row["value"], digits) + spread,
            "" if row["unit"] == "1" else row["unit"],
            _ORIGINS.get(row["source"], "") + row["citation"],
        ]

    ordered = sorted(factors, key=lambda row: wording.factor(row["name"]))
    headers = ["Parameter", ">Value", "Unit", "Source"]
    return table(caption, headers, ordered, cells, empty="No factor was used.", rest="the ledger's factors table")
