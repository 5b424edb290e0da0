"""A document's dates: which way round they are written, and the years that they leave out."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise

from readers.documents import wording
from readers.documents.layout import Token, said
from readers.documents.tokens import Written, month_number

MONTH_DAYS = range(24, 39)
_ORDERS = ("mdy", "dmy")
_AMERICAN = re.compile(
    r"\b[A-Z]{2},? +\d{5}\b|(?i:\b(?:gal(?:lon)?s?|therms?|dth|[chm]cf|lbs?|pounds)\b)|\d\.\d{3} ?G\b"
)
_DAY_FIRST = re.compile(r"[£€₹]|\b(?:VAT|ABN|GSTIN|MwSt|TVA|IVA|R[Ss])\b")


class Calendar:
    def __init__(self, tokens: Sequence[Token], date_order: str | None) -> None:
        self.years = [token for token in tokens if token.is_year]
        self.dates = [token for token in tokens if token.kind == "date"]
        self.day_counts = [token for token in tokens if token.kind == "number" and _counts_days(token)]
        self.order = (
            self._by_a_late_day() or self._by_periods(1) or _by_country(tokens) or self._by_periods(0.5) or date_order
        )
        full = [(token, day) for token in self.dates if token.value.year and (day := self.day(token))]
        full = [(token, day) for token, day in full if not token.phrase.in_paragraph] or full
        self.issued = next((day for token, day in full if wording.ISSUED.search(token.name)), None)
        due = [day for token, day in full if "due" in token.name] or sorted(day for _, day in full)[len(full) // 2 :]
        self._about = self.issued or next(iter(due), None)
        self._year = max((int(token.value) for token in self.years), default=None)

    def _by_a_late_day(self) -> str | None:
        written = [token.value for token in self.dates if token.value.either_order]
        for among in ([each for each in written if each.year], written):
            if lead := sum((each.day > 12) - (each.month > 12) for each in among):
                return "mdy" if lead > 0 else "dmy"
        return None

    def _by_periods(self, lead: float) -> str | None:
        """The order that keeps its dates within weeks of each other, and makes a month of two that are neighbours."""
        dates = [token for token in self.dates if token.value.either_order or not token.phrase.is_prose]
        dates = [token for token in dates if not re.search("payment|paid", token.label)]
        written = [token.value for token in dates]
        read = [
            each.value for each in dates if not (wording.ISSUED.search(each.name) or re.search("due|next", each.name))
        ]
        year = max((each.year or 0 for each in written), default=0) or 2024
        spelt = (each.value for each in dates if wording.ISSUED.search(each.name) and not each.value.either_order)
        issued = [day for each in spelt if (day := _day(each, "mdy", year))]
        joined = (each for each in dates if len(each.after) > 1 and each.after[0].text.lower() in ("to", "-"))
        ranges = [(each.value, each.after[1].value) for each in joined if each.after[1].kind == "date"]
        counts = {token.value for token in self.day_counts}

        def fit(order: str) -> float:
            days = [day for each in written if (day := _day(each, order, year))]
            steps = [
                (second - first).days
                for first, second in pairwise(filter(None, (_day(each, order, year) for each in read)))
            ]
            months = [step for step in steps if abs(step) in MONTH_DAYS]
            counted = any({abs(step), abs(step) + 1} & counts for step in months)
            close = bool(months) and (max(days) - min(days)).days < 75
            ends = [day for each in read if each.either_order and (day := _day(each, order, year))]
            votes = int(any(0 <= (day - max(ends, default=date.max)).days <= 20 for day in issued))
            spans = ((_day(first, order, year), _day(last, order, year)) for first, last in ranges)
            votes += any(first and last and (last - first).days in MONTH_DAYS for first, last in spans)
            return bool(months) + 0.5 * any(step > 0 for step in months) + 0.5 * counted + close + votes

        mdy, dmy = map(fit, _ORDERS)
        return None if abs(mdy - dmy) < lead else "mdy" if mdy > dmy else "dmy"

    def day(self, token: Token, year: int | None = None) -> date | None:
        """None where it is no date, or could be two."""
        readings = {_day(token.value, order, year) for order in ([self.order] if self.order else _ORDERS)}
        return readings.pop() if len(readings) == 1 else None

    def nearest(self, token: Token, by: date | None = None) -> date | None:
        """A date with no year is the last such day by then, or by about when the bill was issued."""
        last = by or (self._about and self._about + timedelta(45))
        if token.value.year or not last:
            return self.day(token, self._year)
        days = (self.day(token, last.year - back) for back in (0, 1))
        return next((day for day in days if day and day <= last), None)


def month_named(tokens: Sequence[Token]) -> date | None:
    """The first day of the first "March 2025" among them."""
    years = (token for token in tokens if token.is_year)
    return next((date(int(year.value), month_number(year.before[0].text), 1) for year in years), None)


def _by_country(tokens: Sequence[Token]) -> str | None:
    text = " ".join(phrase.text for phrase in dict.fromkeys(token.phrase for token in tokens))
    return "dmy" if _DAY_FIRST.search(text) else "mdy" if _AMERICAN.search(text) else None


def _counts_days(token: Token) -> bool:
    following = [each for each in token.after[:2] if each.phrase is token.phrase]
    words = f"{said(following)} | {token.caption} | {token.heading}"
    is_days = re.search(r"\b(?:days|jours|tage|dias)\b", words) and not re.search("within|net", words)
    return token.text.isdecimal() and 0 < token.value < 100 and bool(is_days) and len(token.phrase.tokens) < 16


def _day(written: Written, order: str, year: int | None) -> date | None:
    month, day = written.month, written.day
    if written.either_order and (month > 12 or (order == "dmy" and day <= 12)):
        month, day = day, month
    with suppress(ValueError):
        return date(written.year or year or 0, month, day)
    return None
