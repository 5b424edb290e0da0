"""A channel's readings, or a meter's summaries, as bills."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal, DecimalException
from itertools import pairwise

from readers.formats.green_button.clock import DAY, Clock, day_of
from readers.formats.xml_tree import Node
from readers.grid import Unreadable
from readers.limits import LONGEST_HOLE_S
from schemas.spellings.edition import revised

_FIRST_S, _LAST_S = 631_152_000, 4_133_980_800  # 1990 to 2100
_WHOLE_DAYS_S = 22 * 3600  # a day is an hour short when the clocks go forward


@dataclass(frozen=True)
class Interval:
    line: int
    start_s: int
    length_s: int
    quantity: Decimal | str  # the text, where it is not a number
    estimated: bool
    offset_s: int | None = None


@dataclass(frozen=True)
class Bill:
    line: int
    first: date
    last: date
    quantity: Decimal | str
    estimated: bool

    def days(self) -> set[int]:
        return set(range(self.first.toordinal(), self.last.toordinal() + 1))


def refusal(message: str, line: int | None) -> Unreadable:
    return Unreadable(message + " Download it again, or enter the bills in the template.", line, kind="utility_bills")


def interval(node: Node, period: Node | None, value: str, power: str, qualities: list[str]) -> Interval:
    try:
        start, length = (int(Decimal(period.value(name) if period else "")) for name in ("start", "duration"))
    except (DecimalException, ValueError, OverflowError):
        raise refusal("A reading has no start or no duration.", node.line) from None
    start //= 1000 if start > _LAST_S else 1  # milliseconds
    if not (_FIRST_S <= start <= start + length <= _LAST_S):
        raise refusal("A reading's dates are not between 1990 and 2100.", node.line)
    quantity: Decimal | str = value or "(no value)"
    if re.fullmatch(r"[-+]?\d{1,20}(\.\d*)?([eE][-+]?\d\d?)?", value) and re.fullmatch(r"(-?\d\d?)?", power):
        quantity = Decimal(value).scaleb(int(power or 0))
    elif not re.fullmatch(r"(-?\d\d?)?", power):
        raise refusal(f'The powerOfTenMultiplier "{power[:20]}" is not a whole number.', node.line)
    zone = re.fullmatch(r"([-+])(\d\d):?(\d\d)", period.value("timezone") if period else "")
    offset = int(f"{zone[1]}1") * (3600 * int(zone[2]) + 60 * int(zone[3])) if zone else None
    # Estimated from a reference day or a line; and questionable, projected or normalised for weather.
    estimated = {"8", "9", "10", "12", "15"}.intersection(qualities) if revised() else qualities[0] in ("8", "9")
    return Interval(node.line, start, length, quantity, bool(estimated), offset)


def in_order(intervals: list[Interval]) -> list[Interval]:
    """Sorted, with exact repeats counted once. Instants, not clock times, so the repeated autumn hour is two."""
    distinct = {(each.start_s, each.length_s, each.quantity): each for each in reversed(intervals)}
    return sorted(distinct.values(), key=lambda each: (each.start_s, each.line))


def seams(intervals: list[Interval], summaries: list[Interval]) -> tuple[list[int], list[int]]:
    """Lines of short intervals that overlap the one before, and of those after a hole that no summary covers."""
    overlaps, holes = [], []
    for earlier, later in pairwise(intervals):
        end, shorter = earlier.start_s + earlier.length_s, min(earlier.length_s, later.length_s)
        if not 0 < shorter < (2 * DAY if revised() else _WHOLE_DAYS_S):
            continue
        slack = 60 if shorter < _WHOLE_DAYS_S else DAY // 2
        if later.start_s - end < -slack:
            overlaps.append(later.line)
        for summary in summaries if later.start_s - end > slack else ():
            if summary.start_s - DAY // 2 <= end < summary.start_s + summary.length_s:
                end, slack = summary.start_s + summary.length_s, 2 * 3600
        if slack < later.start_s - end < (LONGEST_HOLE_S if revised() else _WHOLE_DAYS_S):
            holes.append(later.line)
    return overlaps, holes


def rises(registers: list[Interval]) -> list[Interval]:
    """What was used between readings of a register, each taken at the end of its period."""
    used = []
    for earlier, later in pairwise(registers):
        before, rise = earlier.quantity, later.quantity
        if isinstance(rise, Decimal):
            rise = before if isinstance(before, str) else rise - before if rise >= before else "(the register fell)"
        start = earlier.start_s + earlier.length_s
        used.append(replace(later, start_s=start, length_s=later.start_s + later.length_s - start, quantity=rise))
    return used


def plus_exports(intervals: list[Interval], exports: list[Interval], sign: int) -> list[Interval] | None:
    """None unless each interval has its export."""
    exported = {(each.start_s, each.length_s): each.quantity for each in exports}
    pairs = [(each, exported.get((each.start_s, each.length_s))) for each in intervals]
    added = [
        replace(each, quantity=each.quantity + sign * abs(more))
        for each, more in pairs
        if isinstance(each.quantity, Decimal) and isinstance(more, Decimal)
    ]
    return added if len(added) == len(intervals) else None


def assumed_clock(intervals: list[Interval]) -> Clock:
    """With no time zone given, a download of whole days is taken to start at the meter's midnight."""
    first, last = intervals[0], intervals[-1]
    whole_days = (last.start_s + last.length_s - first.start_s) % DAY in (0, 3600, DAY - 3600)
    return (
        Clock((DAY // 2 - first.start_s) % DAY - DAY // 2) if whole_days and first.length_s < _WHOLE_DAYS_S else Clock()
    )


def as_bills(intervals: list[Interval], clock: Clock) -> list[Bill]:
    """A long interval is a bill from midnight to midnight, whichever are nearest. Short ones are summed by day."""
    bills: list[Bill] = []
    days: dict[date, Bill] = {}
    for each in intervals:
        local = clock.local(each.start_s) if each.offset_s is None else each.start_s + each.offset_s
        if each.length_s >= _WHOLE_DAYS_S:
            first, after = day_of(local + DAY // 2), day_of(local + each.length_s + DAY // 2)
            bills.append(Bill(each.line, first, max(first, after - timedelta(1)), each.quantity, each.estimated))
            continue
        day = day_of(local)
        bill = Bill(each.line, day, day, each.quantity, each.estimated)
        days[day] = added(days[day], bill) if day in days else bill
    return bills + list(days.values())


def added(bill: Bill, more: Bill) -> Bill:
    """A reading that is not a number spoils the sum, and the bill points to it."""
    if isinstance(bill.quantity, str) or isinstance(more.quantity, str):
        return bill if isinstance(bill.quantity, str) else more
    estimated = bill.estimated or more.estimated
    return replace(bill, line=min(bill.line, more.line), quantity=bill.quantity + more.quantity, estimated=estimated)
