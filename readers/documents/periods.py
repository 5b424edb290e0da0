"""Which two of a bill's dates are the period billed. Their words, their span and the date of issue each vote."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import pairwise

from readers.documents import wording
from readers.documents.days import MONTH_DAYS, Calendar, month_named
from readers.documents.layout import Token, distance, said
from readers.documents.phrases import gap

_LONGEST_DAYS = 380
_LEAST = 2
_LIKELY = 3
_CLEAR_LEAD = 0.75
_JOINED, _READ_ON, _SIDE_BY_SIDE = 2, 1.5, 0  # what it says that two dates are so


@dataclass
class Period:
    start: date
    end: date
    tokens: tuple[Token, Token]
    score: float = 0
    doubts: list[str] = field(default_factory=list)

    @property
    def days(self) -> int:
        return (self.end - self.start).days


def tellings(calendar: Calendar) -> list[Period]:
    """Every pair of dates that may be a period, scored by its own words."""
    found = ((_period(calendar, one, other), one, other, score) for one, other, score in _pairs(calendar.dates))
    return [replace(period, score=score + _by_words(one, other)) for period, one, other, score in found if period]


def ranked(told: Sequence[Period], calendar: Calendar, favoured: Callable[[Token], float]) -> list[Period]:
    """Best first."""
    by_days: dict[tuple[date, date], list[Period]] = defaultdict(list)
    for period in told:
        by_days[period.start, period.end].append(replace(period, score=period.score + favoured(period.tokens[0])))
    periods = []
    for same in by_days.values():
        best, *again = sorted(same, key=lambda period: -period.score)
        best.score += min(1.5, 0.5 * sum(each.score > 1 for each in again)) + _by_span(best, calendar)
        periods.append(best)
    periods += _rejoined(periods)
    likely = [period for period in periods if period.score >= _LIKELY]
    latest = max((period.end for period in likely), default=date.max)
    parts = [any(_is_part(period, whole, likely) for whole in likely) for period in periods]
    for period, is_part in zip(periods, parts, strict=True):
        period.score += (period.end == latest) - 2 * is_part
    periods.sort(key=lambda period: -period.score)
    return [period for period in periods if period.score >= _LEAST] or _counted_back(calendar) or _whole_month(calendar)


def rivals(periods: Sequence[Period]) -> list[Period]:
    """Those too close to the best to call. Days of reading and days of service may differ by one."""
    best, *others = periods
    close = (each for each in others if best.score - each.score < _CLEAR_LEAD)
    return [each for each in close if max(abs(each.start - best.start), abs(each.end - best.end)).days > 1]


def _pairs(dates: Sequence[Token]) -> Iterator[tuple[Token, Token, float]]:
    usable = [token for token in dates if not re.search(r"\b(?:due|next|payment)\b", token.name)]
    for one in usable:
        other = next((token for token in one.after if token.kind == "date"), None)
        between = one.after[: one.after.index(other)] if other else []
        if other and _joins(between):
            yield one, other, _JOINED
        elif _joins(one.phrase.tokens[one.phrase.tokens.index(one) + 1 :]):  # the line breaks after "to"
            wrapped = [token for token in _below(one, usable, 4) if gap(token.phrase, one.phrase) < 0]
            yield from ((one, token, _JOINED) for token in wrapped[:1])
        elif other and other in usable and _is_read_date(one) and _is_read_date(other):
            yield one, other, _READ_ON
        elif other and other in usable and not between and not wording.ISSUED.search(f"{one.name} {other.name}"):
            yield one, other, _SIDE_BY_SIDE
        elif not any(token.kind == "date" for token in one.before[:3]):
            yield from ((one, token, score) for token, score in list(_stacked(one, usable))[:1])


def _stacked(one: Token, dates: Sequence[Token]) -> Iterator[tuple[Token, float]]:
    for token in _below(one, dates, 7):
        in_line = gap(one, token) < 0 or (one.caption and token.caption)
        leading = token.phrase.tokens[: token.phrase.tokens.index(token)]
        if _joins(leading) and gap(token.phrase, one.phrase) < 0 and distance(one, token) < 2.5:
            yield token, _JOINED
        elif in_line and _is_read_date(one) and _is_read_date(token):
            yield token, _READ_ON


def _below(one: Token, dates: Sequence[Token], lines: float) -> list[Token]:
    return [each for each in dates if each.place > one.place and each not in one.row and distance(one, each) < lines]


def _joins(between: Sequence[Token]) -> bool:
    is_dash = bool(between) and all(token.text.strip() == "-" for token in between)
    return is_dash or (not any(token.is_value for token in between) and bool(wording.UNTIL.fullmatch(said(between))))


def _is_read_date(token: Token) -> bool:
    is_of_money = re.search(r"\b(?:balance|payment|paid|amount)\b", token.caption)
    if wording.ISSUED.search(token.name) or is_of_money:
        return False
    following = said(each for each in token.after[:3] if each.kind == "word")
    if re.search(r"\b(?:actual|estimated?|read(?:ing)?)\b", f"{token.label} {following}"):
        return True
    words = f"{token.label} | {token.heading}"
    return any(form.search(words) for form in (wording.READING, wording.PREVIOUS, wording.PRESENT))


def _period(calendar: Calendar, one: Token, other: Token) -> Period | None:
    if one.value.year and not other.value.year:
        first = calendar.day(one)
        second = first and calendar.nearest(other, first + timedelta(185))
    else:
        second = calendar.nearest(other)
        first = second and calendar.nearest(one, second + timedelta(70))
    if not first or not second or not 1 < abs((second - first).days) <= _LONGEST_DAYS:
        return None
    return Period(first, second, (one, other)) if first < second else Period(second, first, (other, one))


def _by_words(one: Token, other: Token) -> float:
    words = f"{one.label} | {one.heading}"
    if one.label in ("", "from") and one.column:
        words += f" | {one.column[0].said}"
    is_range = _joins(one.after[:1])  # else "previous" and "last" may be of a reading
    compared = re.search(r"\b(?:last|previous|prior) (?:year|month|period|bill)|history", f"{words} | {other.label}")
    other_period = is_range and wording.OTHER_PERIOD.search(" ".join((one.label or one.heading).split()[-4:]))
    aside = other_period or (compared and (is_range or not wording.READING.search(words)))
    if wording.YOUR_USE.search(one.phrase.said) and not compared:
        return 1.5
    aside = aside or (one.phrase.is_prose and not wording.PERIOD.search(one.label))
    billed = re.search(r"period|service (?:from|dates?)|billing (?:from|dates|cycle)", words)
    return 1.5 * bool(wording.PERIOD.search(words)) + bool(billed) - 3 * bool(aside) - 1.5 * one.phrase.is_prose


def _by_span(period: Period, calendar: Calendar) -> float:
    score = (
        1.0
        if period.days in MONTH_DAYS
        else 0
        if period.days < 100
        else -1.5 - period.tokens[0].phrase.is_prose - (not period.tokens[1].value.year)
    )
    score += 1.5 * any(count.value - period.days in (0, 1) for count in calendar.day_counts)
    if not calendar.issued:
        return score
    waited = (calendar.issued - period.end).days
    return score + (-2 if waited < -3 else 1 if waited <= 25 else 0 if waited <= 60 else -1)


def _is_part(period: Period, whole: Period, others: Sequence[Period]) -> bool:
    """A month within two is a part only where the whole has the better name, and the rest is printed too."""
    if not (whole.start <= period.start and period.end <= whole.end and period.days + 2 < whole.days <= 100):
        return False
    rest = (each for each in others if each is not period and whole.start <= each.start and each.end <= whole.end)
    is_tiled = any(whole.days - period.days - each.days in (0, 1) for each in rest)
    return (is_tiled and whole.score >= period.score - 1) or (whole.days <= 66 and period.days < MONTH_DAYS.start)


def _rejoined(periods: Sequence[Period]) -> list[Period]:
    """A change of price cuts a period in two, and the whole may not be printed."""
    short = sorted((each for each in periods if each.days < 29 and each.score >= _LEAST), key=lambda each: each.start)
    known = {(period.start, period.end) for period in periods}
    wholes = (
        Period(one.start, other.end, (one.tokens[0], other.tokens[1]), max(one.score, other.score) + 1)
        for one, other in pairwise(short)
        if (other.start - one.end).days in (0, 1)
    )
    return [whole for whole in wholes if whole.days in MONTH_DAYS and (whole.start, whole.end) not in known]


def _counted_back(calendar: Calendar) -> list[Period]:
    """From the day of the reading and the number of days, where no first day is printed."""
    ends = [
        token
        for token in calendar.dates
        if _is_read_date(token) and not (wording.PREVIOUS.search(token.name) or wording.OTHER_DAY.search(token.name))
    ]
    counts = [token for token in calendar.day_counts if token.value >= 20]
    if not ends or not counts or not (end := calendar.nearest(ends[0])):
        return []
    count = min(counts, key=lambda token: distance(ends[0], token))
    doubt = f"No first day is printed. It is taken as {count.text} days before the last."
    return [Period(end - timedelta(count.value), end, (count, ends[0]), _LEAST, [doubt])]


def _whole_month(calendar: Calendar) -> list[Period]:
    """As in "Billing period: March 2025"."""
    if any("period" in token.label for token in calendar.dates):
        return []
    for year in calendar.years:
        name = year.before[0].name
        if re.search(r"period|(?:billing|service|production|delivery|usage) month", name) and (
            first := month_named([year])
        ):
            last = (first + timedelta(31)).replace(day=1) - timedelta(1)
            doubt = "Only a month is printed. The period is taken as all of it."
            return [Period(first, last, (year.before[0], year), _LEAST, [doubt])]
    return []
