"""A statement's 90% interval, what makes it up, and what it leaves out."""

from math import fsum

from reports.document import Block, Section, paragraph, table
from reports.monitoring.part import in_words
from reports.monitoring.period import Period, Row
from reports.text import counted, number, percent

_UNSTATED_SHOWN = 12
_METHOD = (
    "Each stated uncertainty is taken as the half-width of a 90% interval. An input's error is the same on every line "
    "that uses it, in the baseline and in the project, and different inputs' errors are independent. An input with no "
    "stated uncertainty adds nothing, so the true interval is wider. Nothing is deducted for uncertainty."
)


def uncertainty_summary(period: Period) -> list[Block]:
    return [paragraph(_summary(period, interval)) for interval in period.stated("uncertainty")]


def uncertainty_section(period: Period) -> list[Section]:
    blocks = [block for interval in period.stated("uncertainty") for block in _blocks(period, interval)]
    return [Section("Uncertainty", [paragraph(_METHOD), *blocks])] if blocks else []


def _summary(period: Period, interval: Row) -> str:
    years = ", ".join(map(str, interval["vintages"]))
    net = f"{period.title(interval['method'])}: the net of {years} so far is {number(interval['net_t'])} t CO2e"
    if interval["low_t"] is None:
        return f"{net}. It has no interval, as no input of it has a stated uncertainty."
    return (
        f"{net}, with a 90% interval of {number(interval['low_t'])} to {number(interval['high_t'])} t "
        f"(\N{PLUS-MINUS SIGN}{number(interval['uncertainty_pct'])}%). "
        f"That leaves out {counted(len(interval['unstated']), 'input')} with no stated uncertainty."
    )


def _blocks(period: Period, interval: Row) -> list[Block]:
    wording = period.parts[interval["method"]].wording

    def name(row: Row) -> str:
        return wording.factor(row["name"]) if row["kind"] == "factor" else f"Measurement of {in_words(row['name'])}"

    def effect_t(row: Row) -> float:
        return float(abs(row["exposure_t"]) * row["uncertainty_pct"] / 100)

    variance = fsum(effect_t(row) ** 2 for row in interval["stated"])
    stated = table(
        "Inputs with a stated uncertainty, largest effect first",
        ["Input", ">Stated, \N{PLUS-MINUS SIGN}%", ">Effect, \N{PLUS-MINUS SIGN}t CO2e", ">Share of the variance"],
        interval["stated"],
        lambda row: [
            name(row),
            f"{row['uncertainty_pct']:g}",
            number(effect_t(row)),
            percent(effect_t(row) ** 2 / variance if variance else None),
        ],
        empty="To state one, give a factor its uncertainty_pct, or add [[instruments]] to pavetrace.toml.",
    )
    rows = [row for row in interval["unstated"] if row["name"] not in wording.fixed_factors]
    unstated = table(
        "Inputs with no stated uncertainty"
        + (f": the {_UNSTATED_SHOWN} largest. statement.json has all" if len(rows) > _UNSTATED_SHOWN else ""),
        ["Input", ">t CO2e for each 1% of error"],
        rows[:_UNSTATED_SHOWN],
        lambda row: [name(row), number(abs(row["exposure_t"]) / 100, 2)],
        empty="Every input has a stated uncertainty.",
    )
    return [paragraph(_summary(period, interval)), stated, unstated]
