"""A document's dates: which way round they are, their missing years, and which two are the period billed."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise

from readers.documents import wording
from readers.documents.layout import Token, distance, gap, said
from readers.documents.tokens import Written

_AMERICAN = re.compile(r"\b[A-Z]{2},? +\d{5}\b|(?i:\b(?:gal(?:lon)?s?|therms?|ccf|lbs?)\b)|\d\.\d{3} ?G\b")
_DAY_FIRST = re.compile(r"[£€₹]|\b(?:VAT|ABN|GSTIN|MwSt|TVA|IVA|Rs)\b")
_MONTH_DAYS = range(24, 39)
_LONGEST_DAYS = 380
_CLEAR_LEAD = 0.75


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


class Calendar:
    def __init__(self, tokens: Sequence[Token], date_order: str | None) -> None:
        self.tokens = [token for token in tokens if token.kind == "date"]
        self._all = tokens
        self.order = self._order(date_order)
        full = [(token, day) for token in self.tokens if token.value.year and (day := self.day(token))]
        issued = [day for token, day in full if wording.ISSUED.search(token.caption or token.heading)]
        self.issued = issued[0] if issued else None
        years = [
            token.value
            for token in tokens
            if token.kind == "number"
            and re.fullmatch(r"20[0-4]\d", token.text)
            and re.fullmatch("|".join(wording.MONTHS), said(token.before[:1]))
        ]
        due = [day for token, day in full if "due" in token.named] or sorted(day for _, day in full)[len(full) // 2 :]
        self._about = self.issued or (due[0] if due else None)
        self._year = int(max(years)) if years else None
        self._counts = {int(token.value) for token in tokens if token.kind == "number" and _counts_days(token)}

    def _order(self, setting: str | None) -> str | None:
        """By a day past the twelfth; else by the order that makes a month of a period; else by where it is from."""
        written = [token.value for token in self.tokens if token.value.either_order]
        for sure in ([each for each in written if each.year], written):
            lead = sum((each.day > 12) - (each.month > 12) for each in sure)
            if lead:
                return "mdy" if lead > 0 else "dmy"
        pairs = [(one.value, other.value) for one, other, _ in self._pairs() if one.value.either_order]
        fitting = [order for order in ("mdy", "dmy") if any(_is_month(one, other, order) for one, other in pairs)]
        if len(fitting) == 1:
            return fitting[0]
        text = " ".join(phrase.text for phrase in dict.fromkeys(token.phrase for token in self._all))
        return "dmy" if _DAY_FIRST.search(text) else "mdy" if _AMERICAN.search(text) else setting

    def day(self, token: Token, year: int | None = None) -> date | None:
        """None where it is no date, or could be two."""
        readings = {_day(token.value, order, year) for order in ([self.order] if self.order else ["mdy", "dmy"])}
        return readings.pop() if len(readings) == 1 else None

    def nearest(self, token: Token, to: date | None = None) -> date | None:
        """A date with no year is the last such day before the bill was issued."""
        if token.value.year:
            return self.day(token)
        if not (about := to or self._about):
            return self.day(token, self._year)
        days = (self.day(token, about.year + step) for step in (1, 0, -1))
        return next((day for day in days if day and day <= about + timedelta(45)), None)

    def periods(self, favoured: Callable[[Token], float]) -> list[Period]:
        """Best first."""
        told: dict[tuple[date, date], list[Period]] = defaultdict(list)
        for one, other, score in self._pairs():
            if period := self._period(one, other):
                period.score = score + favoured(one) + self._by_words(one, other)
                told[period.start, period.end].append(period)
        periods = []
        for tellings in told.values():
            best, *again = sorted(tellings, key=lambda period: -period.score)
            best.score += min(1.5, 0.5 * sum(each.score > 1 for each in again)) + self._by_days(best)
            periods.append(best)
        periods += _joined(periods, self._counts)
        latest = max((period.end for period in periods if period.score >= 3), default=date.max)
        for period in periods:
            period.score += period.end == latest
            within = [
                each
                for each in periods
                if each.start <= period.start
                and period.end <= each.end
                and period.days + 2 < each.days <= 66
                and each.score >= 3
            ]
            period.score -= 2 * bool(within and period.days < _MONTH_DAYS.start)
        return (
            sorted((period for period in periods if period.score >= 2), key=lambda period: -period.score)
            or self._counted_back()
        )

    def _period(self, one: Token, other: Token) -> Period | None:
        if one.value.year and not other.value.year:
            first = self.day(one)
            second = first and self.nearest(other, first + timedelta(140))
        else:
            second = self.nearest(other)
            first = second and self.nearest(one, second + timedelta(25))
        if not first or not second or not 1 < abs((second - first).days) <= _LONGEST_DAYS:
            return None
        return Period(first, second, (one, other)) if first < second else Period(second, first, (other, one))

    def _pairs(self) -> Iterator[tuple[Token, Token, float]]:
        usable = [
            token for token in self.tokens if not re.search(r"\b(?:due|next|payment)\b", token.caption or token.heading)
        ]
        for one in usable:
            other = next((token for token in one.after if token.kind == "date"), None)
            between = one.after[: one.after.index(other)] if other else []
            if (
                other
                and 0 < len(between) <= 4
                and (wording.UNTIL.fullmatch(said(between)) or [token.text for token in between] == ["-"])
            ):
                yield one, other, 2
            elif other in usable and other and all(map(_is_read_date, (one, other))):
                yield one, other, 1.5
            elif (
                other in usable
                and other
                and not between
                and not (wording.ISSUED.search(one.named) or wording.ISSUED.search(other.named))
            ):
                yield one, other, 0
            elif (
                one.after
                and one.after[-1].phrase is one.phrase
                and len(one.after) == 1
                and (one.after[0].text == "-" or wording.UNTIL.fullmatch(said(one.after)))
            ) or (
                not other
                and one.after[:1]
                and one.after[0] is one.phrase.tokens[-1]
                and one.after[0].text in ("-", "to")
            ):
                wrapped = [
                    token
                    for token in usable
                    if token.phrase.top > one.phrase.top
                    and distance(one, token) < 4
                    and gap(token.phrase, one.phrase) < 0
                ]
                yield from ((one, token, 2) for token in wrapped[:1])
            elif _is_read_date(one):
                below = [
                    token
                    for token in usable
                    if token.phrase.top > one.phrase.top
                    and token not in one.row
                    and distance(one, token) < 7
                    and _is_read_date(token)
                ]
                below = [token for token in below if gap(one, token) < 0 or (one.caption and token.caption)]
                yield from (
                    (one, token, 1.5) for token in below[:1] if not any(each.kind == "date" for each in one.before[:3])
                )

    def _by_words(self, one: Token, other: Token) -> float:
        words = f"{one.label} | {one.heading}"
        if re.fullmatch(r"(?:from|du|vom)?", one.label) and one.column:
            words += f" | {one.column[0].said}"
        joined = bool(one.after) and (one.after[0].text == "-" or bool(wording.UNTIL.fullmatch(said(one.after[:1]))))
        compared = re.search(
            r"\b(?:last|previous|prior) (?:year|month|period|bill)|history", f"{words} | {other.label}"
        )
        aside = (joined and wording.OTHER_PERIOD.search(one.label or one.heading)) or (
            compared and (joined or not wording.READING.search(words))
        )
        named = 1.5 * bool(wording.PERIOD.search(words)) + bool(
            re.search(r"period|service (?:from|dates?)|billing (?:from|dates|cycle)", words)
        )
        return named - 3 * bool(aside) - 1.5 * one.phrase.is_prose

    def _by_days(self, period: Period) -> float:
        score = 1.0 if period.days in _MONTH_DAYS else 0 if period.days < 100 else -1.5
        score += 1.5 * bool({period.days, period.days + 1} & self._counts)
        if self.issued:
            score += (
                1
                if -3 <= (self.issued - period.end).days <= 25
                else -2
                if period.end > self.issued
                else -1 * ((self.issued - period.end).days > 60)
            )
        return score

    def _counted_back(self) -> list[Period]:
        """From the day of the reading and the number of days, where no first day is printed."""
        ends = [
            token
            for token in self.tokens
            if _is_read_date(token)
            and not wording.PREVIOUS.search(token.named)
            and not wording.OTHER_DAY.search(token.named)
        ]
        counts = [
            token for token in self._all if token.kind == "number" and _counts_days(token) and 20 <= token.value <= 95
        ]
        if not ends or not counts or not (end := self.nearest(ends[0])):
            return []
        count = min(counts, key=lambda token: distance(ends[0], token))
        doubt = f"No first day is printed. It is taken as {count.text} days before the last."
        return [Period(end - timedelta(count.value), end, (count, ends[0]), 2, [doubt])]


def rivals(periods: Sequence[Period]) -> list[Period]:
    """Those too close to the best to call. Days of reading and days of service may differ by one."""
    best = periods[0]
    return [
        each
        for each in periods[1:]
        if best.score - each.score < _CLEAR_LEAD
        and max(abs(each.start - best.start), abs(each.end - best.end)).days > 1
    ]


def _joined(periods: Sequence[Period], counts: set[int]) -> list[Period]:
    """A change of price cuts a period in two, and the whole may not be printed."""
    short = sorted(
        (period for period in periods if period.days < 29 and period.score >= 2), key=lambda period: period.start
    )
    known = {(period.start, period.end) for period in periods}
    return [
        Period(one.start, other.end, (one.tokens[0], other.tokens[1]), min(one.score, other.score) + 1)
        for one, other in pairwise(short)
        if (other.start - one.end).days in (0, 1)
        and (other.end - one.start).days in _MONTH_DAYS
        and (one.start, other.end) not in known
    ]


def _is_read_date(token: Token) -> bool:
    words = f"{token.label} | {token.heading}"
    if wording.ISSUED.search(token.caption or token.heading) or re.search(
        r"\b(?:balance|payment|paid|amount)\b", token.label
    ):
        return False
    return any(form.search(words) for form in (wording.READING, wording.PREVIOUS, wording.PRESENT)) or bool(
        re.search(r"\b(?:actual|estimated)\b", token.label)
    )


def _counts_days(token: Token) -> bool:
    words = f"{said(token.after[:2])} | {token.named}"
    return (
        token.value == int(token.value)
        and bool(re.search(r"\b(?:days|jours|tage|dias)\b", words))
        and "within" not in words
    )


def _day(written: Written, order: str, year: int | None) -> date | None:
    month, day = written.month, written.day
    if written.either_order and (month > 12 or (order == "dmy" and day <= 12)):
        month, day = day, month
    with suppress(ValueError):
        return date(written.year or year or 0, month, day)
    return None


def _is_month(one: Written, other: Written, order: str) -> bool:
    first, second = _day(one, order, other.year or 2024), _day(other, order, one.year or 2024)
    return bool(first and second and abs((second - first).days) in _MONTH_DAYS)
