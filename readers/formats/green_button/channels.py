"""Which of a meter's channels and summaries give energy used. The codes are those of the ESPI schema."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise

import numpy as np

from readers.counters import rises_like_a_counter
from readers.formats.green_button.bills import Interval, in_order, interval, plus_exports, refusal, rises
from readers.formats.green_button.feed import Channel, UsagePoint
from readers.formats.xml_tree import Node
from readers.grid import Unreadable
from schemas.reading import Problem
from schemas.spellings.edition import revised

_UNITS = {"72": "Wh", "169": "therm", "119": "scf", "120": "scf", "42": "m3", "167": "m3", "132": "Btu", "128": "gal"}
_LATER_UNITS = {"31": "MJ", "166": "m3", "130": "imp_gal", "134": "L", "156": "L", "157": "L"}
_NOT_ENERGY = ("38", "61", "63", "71", "73", "5", "29", "33", "65", "80")  # demand, reactive energy, volts, money
_SERVICES = {"0": "electricity", "1": "natural_gas"}
_COMMODITIES = {"1": "electricity", "2": "electricity", "7": "natural_gas", "8": "propane"}
_EXPORTED, _NET, _TOTAL = "19", "4", "20"
_REGISTERS = ("1", "2", "3", "9")
_HIGHEST_UNIT = 169
_DAY_S = 86_400


@dataclass
class Series:
    energy: str
    unit: str
    intervals: list[Interval]
    flow: str = ""
    tariff: tuple[str, ...] = ()  # a time-of-use period or tier, which is part of the whole
    line: int = 0
    doubtful: bool = False  # a peak: read only where the meter gives nothing better
    register: bool = False  # the rises of one
    spare: bool = False  # summaries, beside readings

    @property
    def net(self) -> bool:
        return self.flow == _NET or (self.flow == _TOTAL and revised())


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def hold(self, rule: str, message: str, line: int) -> None:
        if all(problem.message != message for problem in self.problems):
            self.problems.append(Problem(rule, "block", message, row=line, waivable=True))


def energy_used(point: UsagePoint, remarks: Remarks) -> list[Series]:
    every = [series for channel in point.channels.values() if (series := _series(point, channel, remarks))]
    used = [series for series in every if series.flow != _EXPORTED]
    if revised():
        sound = {series.energy for series in used if not series.doubtful}
        used = [series for series in used if not (series.doubtful and series.energy in sound)]
        used = [_delivered(series, every, remarks) for series in used]
    if not used or not point.summaries:
        return used or _summaries(point, point.summaries)
    if not revised():
        remarks.notes.append("Usage summaries are left out, since the file gives the readings.")
        return used
    remarks.notes.append("A usage summary is read only where readings do not cover its days.")
    usable = []
    for summary in point.summaries:
        try:
            found = [each for series in _summaries(point, [summary]) for each in series.intervals]
        except Unreadable:  # many feeds carry a summary with no period
            continue
        usable += [summary for each in found if isinstance(each.quantity, Decimal) and each.quantity > 0]
    return used + [replace(series, spare=True) for series in _summaries(point, usable)]


def _delivered(series: Series, every: list[Series], remarks: Remarks) -> Series:
    """Net use and exports add up to the energy delivered."""
    peers = [other for other in every if other.energy == series.energy]
    direct = {day for other in peers if not other.net and other.flow != _EXPORTED for day in _days(other)}
    if not series.net:
        return _without_exports(series, remarks)
    if direct >= _days(series):
        return series
    exports = [
        each
        for other in peers
        if (other.flow, other.unit, other.tariff) == (_EXPORTED, series.unit, series.tariff)
        for each in other.intervals
    ]
    if exports and (delivered := plus_exports(series.intervals, exports, 1 if series.flow == _NET else -1)):
        remarks.notes.append("The energy delivered is worked out from the net and the exported.")
        return replace(series, intervals=delivered)
    if series.flow == _NET and (any(_numbers(exports)) or min(_numbers(series.intervals), default=0) < 0):
        _hold_net(remarks, series.line)
    return series


def _days(series: Series) -> set[int]:
    spans = ((each.start_s, each.start_s + max(each.length_s - 1, 0)) for each in series.intervals)
    return {day for first, last in spans for day in range(first // _DAY_S, last // _DAY_S + 1)}


def _without_exports(series: Series, remarks: Remarks) -> Series:
    """Whatever its code says, a series with negative hours is net. Summed by day, they would go unseen."""
    negative = {each for each in series.intervals if each.length_s < _DAY_S and min(_numbers([each]), default=0) < 0}
    if negative:
        _hold_net(remarks, series.line)
        series.intervals = [
            replace(each, quantity=Decimal(0)) if each in negative else each for each in series.intervals
        ]
    return series


def _hold_net(remarks: Remarks, line: int) -> None:
    message = "The file gives energy net of exports, which understates use. Download the energy delivered."
    remarks.hold("net_of_exports", message, line)


def _numbers(intervals: list[Interval]) -> list[Decimal]:
    return [each.quantity for each in intervals if isinstance(each.quantity, Decimal)]


def _unit(code: str) -> str | None:
    return _UNITS.get(code) or (_LATER_UNITS.get(code) if revised() else None)


def _service(point: UsagePoint) -> str:
    return point.entry.node.value("servicecategory", "kind") if point.entry else ""


def _is_no_energy(point: UsagePoint, code: str, commodity: str) -> bool:
    if not revised():
        return code in _NOT_ENERGY or commodity in ("9", "10", "11")
    other_unit = not _unit(code) and code in map(str, range(1, _HIGHEST_UNIT))
    if commodity in _COMMODITIES or (commodity, code) == ("26", "72"):  # 26: electricity metered in transmission
        return other_unit
    return other_unit or commodity not in ("", "0") or _service(point) not in ("", *_SERVICES)


def _energy(point: UsagePoint, commodity: str, unit: str) -> str:
    named = _COMMODITIES.get(commodity) or _SERVICES.get(_service(point))
    named = named or ("electricity" if unit == "Wh" else "natural_gas")
    return "natural_gas" if (named, unit) == ("electricity", "therm") else named  # 0 is also what a careless feed says


def _in_unit(intervals: list[Interval], unit: str) -> list[Interval]:
    """In order; and joules, which run past any sane size of number, as megajoules."""
    return [
        replace(each, quantity=each.quantity.scaleb(-6))
        if unit == "MJ" and isinstance(each.quantity, Decimal)
        else each
        for each in in_order(intervals)
    ]


def _series(point: UsagePoint, channel: Channel, remarks: Remarks) -> Series | None:
    if not channel.readings:
        return None
    kind = channel.reading_type or Node("readingtype", channel.readings[0].line)
    code, flow, unit = kind.value("uom"), kind.value("flowdirection"), _unit(kind.value("uom"))
    if _is_no_energy(point, code, kind.value("commodity")):
        remarks.notes.append(f"A series in unit {code} is not energy used, and is left out.")
        return None
    power, usual = kind.value("poweroftenmultiplier"), kind.value("defaultquality")
    intervals = [
        interval(
            node,
            node.child("timeperiod"),
            node.value("value"),
            power,
            [each.value("quality") or usual for each in node.find("readingquality")] or [usual],
        )
        for node in channel.readings
    ]
    causes = [] if unit else [f"the unit code {code[:20]} is not known" if code else "it gives no unit (uom)"]
    if len(intervals) > 2 and len({each.start_s for each in intervals}) == 1:
        causes.append(f"all {len(intervals)} readings have the same start, so their dates are unknown")
    if causes or not unit:
        raise refusal(f"This Green Button file cannot be used: {', and '.join(causes)}.", kind.line)
    tariff = tuple(kind.value(name).lstrip("0") for name in ("tou", "consumptiontier", "cpp"))
    energy = _energy(point, kind.value("commodity"), unit)
    series = Series(energy, unit, _in_unit(intervals, unit), flow, tariff if any(tariff) else (), kind.line)
    numbers = _numbers(series.intervals)
    if flow == _EXPORTED:
        remarks.notes.append(f"{sum(numbers):,f} {unit} exported is neither added nor netted.")
    if revised():
        series.doubtful = kind.value("kind") in ("8", "37") or kind.value("dataqualifier") in ("8", "9")
        return _from_register(series, kind.value("accumulationbehaviour") in _REGISTERS, remarks)
    if flow == _EXPORTED:
        return None
    rising = len(set(numbers)) > 3 and all(earlier <= later for earlier, later in pairwise(numbers))
    if kind.value("accumulationbehaviour") in _REGISTERS and (rising or not series.intervals[0].length_s):
        return _left_out_register(remarks, kind.line)
    if flow == _NET and len(point.channels) == 1 and min(numbers, default=0) < 0:
        _hold_net(remarks, kind.line)
    return series


def _left_out_register(remarks: Remarks, line: int) -> Series | None:
    message = "A series gives the meter's register, not energy used, and is left out."
    remarks.problems.append(Problem("register_readings", "warn", message, row=line))
    return None


def _from_register(series: Series, declared: bool, remarks: Remarks) -> Series | None:
    """Careless feeds call monthly use a register, and a register use, so the figures must bear the code out."""
    values, length_s = np.array(_numbers(series.intervals), float), series.intervals[0].length_s
    steps = np.diff(values)
    never_falls, counts = steps.any() and (steps >= 0).all(), rises_like_a_counter(values)
    stands_still = len(values) > 0 and not steps.any() and values[0] > 0 and length_s <= 2 * _DAY_S
    if declared and (not length_s or counts or (never_falls and (length_s <= 2 * _DAY_S or len(set(values)) > 3))):
        remarks.notes.append("A series gives the meter's register: what was used is its rise.")
        used = rises(series.intervals)
        return replace(series, intervals=used, register=True) if used else _left_out_register(remarks, series.line)
    if series.flow != _EXPORTED and (never_falls or stands_still if declared else counts and length_s <= 2 * _DAY_S):
        message = "A series never falls, so it may be the meter's register. It was read as energy used. Check the bill."
        remarks.hold("register_readings", message, series.line)
    return series


def _summaries(point: UsagePoint, summaries: list[Node]) -> list[Series]:
    groups: dict[tuple[str, str], list[Interval]] = {}
    for summary in summaries:
        used, commodity = summary.child("overallconsumptionlastperiod"), summary.value("commodity")
        if used is None or _is_no_energy(point, used.value("uom"), commodity if revised() else ""):
            continue
        if not (unit := _unit(used.value("uom"))):
            raise refusal("A usage summary has no known unit (uom).", used.line)
        figures = used.value("value"), used.value("poweroftenmultiplier"), [summary.value("qualityofreading")]
        bills = groups.setdefault((_energy(point, commodity, unit), unit), [])
        bills.append(interval(summary, summary.child("billingperiod"), *figures))
    return [Series(energy, unit, _in_unit(intervals, unit)) for (energy, unit), intervals in groups.items()]
