"""Dates and times as people write them. A date is the day as written, whatever time zone follows it."""

import re
from calendar import monthrange
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from readers.cells.column import Column

EPOCH = date(1970, 1, 1).toordinal()
FIRST_YEAR, LAST_YEAR = 1975, 2100
_SERIAL_ZERO = date(1899, 12, 30).toordinal()
_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_ZONE = r"(?: ?(?:z|(?:utc|gmt)?[+-]\d\d:?(?:\d\d)?|utc|gmt|[a-z]{1,2}[sde]t))?"
_CLOCK = rf"(\d{{1,2}}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?([ap])\.?m\.?)?{_ZONE}"
STAMP = r"^((?:19|20)\d{6})[T ]?([0-2]\d)([0-5]\d)(?:[0-5]\d)?Z?$"  # 202506160730
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")


class Readings(NamedTuple):
    """A cell's day, counted from 1970, if months come first and if days do."""

    mdy: int | None
    dmy: int | None
    year_may_lead: bool = False  # 24-05-20


def without_clock(column: Column) -> Column:
    return column.replace(rf"(?i)(?:t|,? | at | - ){_CLOCK}$|^{_CLOCK} ", "")


def seconds_of_day(text: str) -> int | None:
    """From a time, or from a date and time."""
    match = re.search(rf"(?:^|[t ]){_CLOCK}$", text.casefold())
    if not match or int(match[1]) > 24 or int(match[2]) > 59:
        return None
    hour = int(match[1]) % 12 + 12 * (match[4] == "p") if match[4] else int(match[1])
    return 3600 * hour + 60 * int(match[2]) + int(match[3] or 0)


def time_of_day(text: str) -> int | None:
    """Seconds, also from the start of a span ("00:00-00:15"), and from "1 AM" or "00.15"."""
    text = re.sub(r"^(\d\d?)[.h](\d\d)\b", r"\1:\2", text.casefold())
    text = re.sub(r"(^| )(\d\d?) ?(?=[ap]\.?m\b)", r"\1\2:00", text)
    text = re.sub(r"^(.*?\d:\d\d(?: ?[ap]m)?)(?: to | ?[-\u2013] ?)[^:]*\d:\d\d.*", r"\1", text)
    return seconds_of_day(text)


def _day(year: str | int, month: str | int, day: str | int) -> int | None:
    full_year = int(year) + (0 if len(str(year)) != 2 else 1900 if int(year) >= 70 else 2000)
    try:
        found = date(full_year, int(month), int(day))
    except ValueError:
        return None
    return found.toordinal() - EPOCH if FIRST_YEAR <= found.year <= LAST_YEAR else None


def _month(name: str) -> int:
    return next((number for number, month in enumerate(_MONTHS, 1) if month.startswith(name)), 0)


@lru_cache(maxsize=2**15)
def readings(text: str) -> Readings:
    text = _WEEKDAY.sub("", text.casefold())
    if match := re.fullmatch(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?", text, re.ASCII):
        first, separator, second, year = match.groups()
        year_may_lead = separator == "-" and len(first + year) == 4 and _day(first, second, year) is not None
        return Readings(_day(year, first, second), _day(year, second, first), year_may_lead)
    day = _one_reading(text)
    return Readings(day, day)


def _one_reading(text: str) -> int | None:
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)", text, re.ASCII):
        return _day(*filter(None, match.groups()))
    if re.fullmatch(r"\d{5}([.,]\d+)?", text, re.ASCII):
        return _day(*date.fromordinal(_SERIAL_ZERO + int(text[:5])).timetuple()[:3])
    spaced = re.sub(r"(?<=\d)(st|nd|rd|th)\b|[-/.,]", " ", text)
    if match := re.fullmatch(r"(\d\d?) *([a-z]{3,9}) *(\d{4}|\d\d)", spaced, re.ASCII):
        return _day(match[3], _month(match[2]), match[1])
    if match := re.fullmatch(r"([a-z]{3,9}) *(\d\d?) +(\d{4}|\d\d)", spaced, re.ASCII):
        return _day(match[3], _month(match[1]), match[2])
    if match := re.fullmatch(r"(\d{4}) ([a-z]{3,9}) (\d\d?)", spaced, re.ASCII):
        return _day(match[1], _month(match[2]), match[3])
    return None


def period_ends(text: str, *, months: bool) -> tuple[str, str]:
    """The two dates of "1/5/2024 - 2/4/2024" or of "May 2024". Other text is returned twice, as it is.

    With `months`, the column is known to hold months, so "May-24" and a first of the month stand for a month too.
    """
    if len(ends := re.split(r"(?i) (?:to|through|thru|[-\u2013\u2014]) |(?<=/\d{4})[-\u2013](?=\d+/)", text)) == 2:
        return ends[0], ends[1]
    spaced, first = re.sub(r"[-/., ]+", " ", text.casefold()), None
    if match := re.fullmatch(r"([a-z]{3,9}) (\d{4}|\d\d)" if months else r"([a-z]{3,9}) (\d{4})", spaced, re.ASCII):
        first = _day(match[2], _month(match[1]), 1)
    elif match := re.fullmatch(r"(\d{4}) (\d\d?)(?: 0?1)?" if months else r"(\d{4}) (\d\d?)", spaced, re.ASCII):
        first = _day(match[1], match[2], 1)
    elif match := re.fullmatch(r"(\d\d?) (\d{4})", spaced, re.ASCII):
        first = _day(match[2], match[1], 1)
    if first is None:
        return text, text
    start = date.fromordinal(first + EPOCH)
    return start.isoformat(), start.replace(day=monthrange(start.year, start.month)[1]).isoformat()
