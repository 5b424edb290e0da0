"""Green Button (NAESB ESPI) XML to bills: energy delivered, once, and nothing else."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from readers.formats.green_button.bills import (
    Bill,
    Interval,
    added,
    as_bills,
    assumed_clock,
    in_order,
    interval,
    refusal,
    seams,
)
from readers.formats.green_button.clock import Clock
from readers.formats.green_button.feed import RESOURCES, Channel, UsagePoint, usage_points
from readers.formats.xml_tree import Node
from readers.grid import Grid
from schemas.reading import Problem

_HEADER = ("meter", "energy", "start", "end", "quantity", "unit", "estimated")
_UNITS = {"72": "Wh", "169": "therm", "119": "scf", "120": "scf", "42": "m3", "167": "m3", "132": "Btu", "128": "gal"}
_NOT_ENERGY = ("38", "61", "63", "71", "73", "5", "29", "33", "65", "80")  # demand, reactive energy, volts, money
_SERVICES = {"0": "electricity", "1": "natural_gas"}
_COMMODITIES = {"1": "electricity", "2": "electricity", "7": "natural_gas", "8": "propane"}
_WATER_SERVICE, _WATER_COMMODITIES = "2", ("9", "10", "11")
_EXPORTED, _NET = "19", "4"
_REGISTERS = ("1", "2", "3", "9")


@dataclass
class _Series:
    energy: str
    unit: str
    intervals: list[Interval]
    net: bool = False
    tariff: tuple[str, ...] = ()  # a time-of-use period or tier, which is part of the whole


@dataclass
class _Remarks:
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def hold(self, rule: str, message: str, line: int) -> None:
        if all(problem.message != message for problem in self.problems):
            self.problems.append(Problem(rule, "block", message, row=line, waivable=True))


def is_green_button(root: Node) -> bool:
    return any(root.find(*RESOURCES))


def read_green_button(root: Node) -> Grid:
    remarks = _Remarks(["Green Button: readings shorter than a day are summed by day."])
    records = []
    for point in usage_points(root):
        if point.entry and point.entry.node.value("servicecategory", "kind") == _WATER_SERVICE:
            remarks.notes.append(f"Meter {point.meter} measures water, and is left out.")
            continue
        for series, bill in _bills(point, remarks):
            quantity = f"{bill.quantity:f}" if isinstance(bill.quantity, Decimal) else bill.quantity
            dates = bill.first.isoformat(), bill.last.isoformat()
            records.append(
                (bill.line, (point.meter, series.energy, *dates, quantity, series.unit, str(bill.estimated)))
            )
    grid = Grid.of_records("utility_bills", _HEADER, sorted(records))
    grid.notes, grid.problems = list(dict.fromkeys(remarks.notes)), remarks.problems
    return grid


def _bills(point: UsagePoint, remarks: _Remarks) -> list[tuple[_Series, Bill]]:
    channels = [series for channel in point.channels.values() if (series := _series(point, channel, remarks))]
    if channels and point.summaries:
        remarks.notes.append("Usage summaries are left out, since the file gives the readings.")
    clock = Clock.of(point.time_parameters) if point.time_parameters else None
    kept: list[tuple[_Series, Bill]] = []
    # One use is often given twice: by the hour and by the month, in therms and in cubic feet, delivered and net.
    for series in sorted(channels or _summaries(point), key=_preference):
        _check_seams(series, remarks)
        same_energy = [(other, bill) for other, bill in kept if other.energy == series.energy]
        covered = {day for _, bill in same_energy for day in bill.days()}
        peers = {(bill.first, bill.last): (other, bill) for other, bill in same_energy if _alike(other, series)}
        for bill in as_bills(series.intervals, clock or assumed_clock(series.intervals)):
            other, twin = peers.get((bill.first, bill.last), (series, None))
            if twin and series.tariff and other.tariff and series.tariff != other.tariff:
                kept[kept.index((other, twin))] = (other, added(twin, bill))
            elif not covered & bill.days():
                kept.append((series, bill))
            elif twin and twin.quantity != bill.quantity:
                kept.append((series, bill))
                message = "Two series give different figures for the same days, and both are counted. Check the bill."
                remarks.hold("overlapping_intervals", message, bill.line)
            elif covered >= bill.days():
                remarks.notes.append("A second series gives the same days again, and is left out.")
            else:  # the longer bill is whole, and the readings inside it are not
                inside = [pair for pair in same_energy if pair[1].days() <= bill.days()]
                kept = [*(pair for pair in kept if pair not in inside), (series, bill)]
    return kept


def _preference(series: _Series) -> tuple[bool, bool, bool, int]:
    return series.net, bool(series.tariff), series.unit in ("scf", "m3"), series.intervals[0].length_s


def _alike(one: _Series, other: _Series) -> bool:
    short = [series.intervals[0].length_s for series in (one, other)]
    same_step = short[0] == short[1] or min(short) > 2 * 86_400
    return (one.unit, one.net, bool(one.tariff)) == (other.unit, other.net, bool(other.tariff)) and same_step


def _energy(point: UsagePoint, commodity: str, unit: str) -> str:
    service = point.entry.node.value("servicecategory", "kind") if point.entry else ""
    named = _COMMODITIES.get(commodity) or _SERVICES.get(service) or ("electricity" if unit == "Wh" else "natural_gas")
    return "natural_gas" if (named, unit) == ("electricity", "therm") else named  # 0 is also what a careless feed says


def _series(point: UsagePoint, channel: Channel, remarks: _Remarks) -> _Series | None:
    if not channel.readings:
        return None
    kind = channel.reading_type or Node("readingtype", channel.readings[0].line)
    code, flow = kind.value("uom"), kind.value("flowdirection")
    if code in _NOT_ENERGY or kind.value("commodity") in _WATER_COMMODITIES:
        remarks.notes.append(f"A series in unit {code} is not energy used, and is left out.")
        return None
    power, usual = kind.value("poweroftenmultiplier"), kind.value("defaultquality")
    intervals = [
        interval(
            node, node.child("timeperiod"), node.value("value"), power, node.value("readingquality", "quality") or usual
        )
        for node in channel.readings
    ]
    causes = [] if code in _UNITS else [f"the unit code {code[:20]} is not known" if code else "it gives no unit (uom)"]
    if len(intervals) > 2 and len({each.start_s for each in intervals}) == 1:
        causes.append(f"all {len(intervals)} readings have the same start, so their dates are unknown")
    if causes:
        raise refusal(f"This Green Button file cannot be used: {', and '.join(causes)}.", kind.line)
    intervals = in_order(intervals)
    numbers = [each.quantity for each in intervals if isinstance(each.quantity, Decimal)]
    if flow == _EXPORTED:
        remarks.notes.append(f"{sum(numbers):,f} {_UNITS[code]} exported is neither added nor netted.")
        return None
    rising = len(set(numbers)) > 3 and all(earlier <= later for earlier, later in pairwise(numbers))
    if kind.value("accumulationbehaviour") in _REGISTERS and (rising or not intervals[0].length_s):
        message = "A series gives the meter's register, not energy used, and is left out."
        remarks.problems.append(Problem("register_readings", "warn", message, row=kind.line))
        return None
    if flow == _NET and len(point.channels) == 1 and min(numbers, default=0) < 0:
        message = "The file gives energy net of exports, which understates use. Download the energy delivered."
        remarks.hold("net_of_exports", message, kind.line)
    tariff = tuple(kind.value(name).lstrip("0") for name in ("tou", "consumptiontier", "cpp"))
    energy = _energy(point, kind.value("commodity"), _UNITS[code])
    return _Series(energy, _UNITS[code], intervals, flow == _NET, tariff if any(tariff) else ())


def _summaries(point: UsagePoint) -> list[_Series]:
    groups: dict[tuple[str, str], list[Interval]] = {}
    for summary in point.summaries:
        used = summary.child("overallconsumptionlastperiod")
        if used is None or used.value("uom") in _NOT_ENERGY:
            continue
        if not (unit := _UNITS.get(used.value("uom"))):
            raise refusal("A usage summary has no known unit (uom).", used.line)
        figures = used.value("value"), used.value("poweroftenmultiplier"), summary.value("qualityofreading")
        bills = groups.setdefault((_energy(point, summary.value("commodity"), unit), unit), [])
        bills.append(interval(summary, summary.child("billingperiod"), *figures))
    return [_Series(energy, unit, in_order(intervals)) for (energy, unit), intervals in groups.items()]


def _check_seams(series: _Series, remarks: _Remarks) -> None:
    overlaps, holes = seams(series.intervals)
    if overlaps:
        message = f"The reading on line {overlaps[0]} overlaps the one before it, and both are counted."
        remarks.hold("overlapping_intervals", f"{message} Download the file again.", overlaps[0])
    if holes and not series.tariff:
        message = f"Readings are missing before line {holes[0]}, so that day's use is understated."
        remarks.hold("missing_intervals", f"{message} Download the file again, or upload the bill.", holes[0])
