"""The numbers that may be a quantity of energy, each with its unit and what its surroundings say of it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from readers.documents import wording
from readers.documents.layout import Token, distance, gap, said
from readers.documents.wording import OTHER

_MONTH = re.compile(rf"\b(?:{'|'.join(wording.MONTHS)})\b")
_HISTORY_ROWS = 3


@dataclass(eq=False)
class Figure:
    token: Token
    unit: str | None

    @property
    def value(self) -> float:
        return float(self.token.value)

    @cached_property
    def words(self) -> str:
        return f"{self.token.label} | {self.token.heading} | {self.token.tail}"

    @cached_property
    def band(self) -> str | None:
        """The tier or time of day, where it is the use of only one."""
        token = self.token
        for text in (token.label, row_label(token), token.heading, token.tail):
            if found := wording.BAND.search(text):
                return found[0].replace(" ", "").replace("pk", "peak")
        return None

    @cached_property
    def is_priced(self) -> bool:
        return bool(priced(self.token)) or any(
            t.text == "@" or t.kind == "money" for t in self.token.after[1:3] if t.phrase is self.token.phrase
        )

    @cached_property
    def is_reading(self) -> bool:
        token = self.token
        own = token.caption if wording.USE.search(token.caption) else token.heading or token.caption
        return bool(wording.READING.search(own) and not wording.USE.search(own))

    @cached_property
    def is_aside(self) -> bool:
        token = self.token
        if (
            token.before
            and token.before[0].text == "-"
            and token.before[0].phrase is token.phrase
            and token.left - token.before[0].right < 0.1 * token.phrase.height
        ):
            return True  # a credit, or the upper end of a tier
        label = token.label if token.caption or not wording.READING.search(token.label) else ""
        words = re.sub(
            r"\b(?:previous|prev|prior|last) (?:meter )?read\w*", "", f"{label} | {token.heading} | {token.tail}"
        )
        per_day = re.search(r"(?:kwh|therms?|ccf|use|usage) day\b", words)
        return bool(wording.ASIDE.search(words) or per_day or (not self.is_priced and self._under_aside()))

    def _under_aside(self) -> bool:
        """A title such as "Daily averages" holds for the few rows under it, unless they say otherwise."""
        if re.search(r"\b(?:total|billed|you used)\b", self.words) or not self.token.label_tokens:
            return False
        first = self.token.label_tokens[0]
        titles = [
            phrase
            for phrase in first.column[:4]
            if len(phrase.tokens) < 7
            and not any(
                t.kind == "number"
                for p in phrase.row
                for t in p.tokens
                if p.left >= phrase.left and p.left <= self.token.right
            )
        ]
        return bool(titles and re.search(r"\b(?:averages?|daily)\b", titles[0].said))

    @cached_property
    def in_history(self) -> bool:
        """One of a run of months, down a table or across a chart."""
        token = self.token
        if _MONTH.search(token.heading) and len(token.heading.split()) == 1:
            return True
        if not _dated(token):
            return False
        column = (each for phrase in token.phrase.sheet.near(token.phrase, 8) for each in phrase.tokens)
        return (
            sum(each.kind == "number" and gap(each, token) < 0 and _dated(each) and not priced(each) for each in column)
            >= _HISTORY_ROWS
        )

    @cached_property
    def weight(self) -> float:
        """How far its own words say that it is the period's use."""
        token = self.token
        if self.is_aside or self.is_reading:
            return 0
        if self.in_history:
            return 0.3
        if token.phrase.is_prose and not re.search(
            r"\b(?:you used|you ve used|your \w* ?(?:usage|use|consumption))\b", token.label
        ):
            return 0.2
        named = f"{token.caption if token.heading else token.label} | {token.heading} | {token.tail}"
        as_unit = not token.unit and any(each.kind == "unit" for each in (*token.heading_tokens, *token.label_tokens))
        whole = wording.WHOLE.search(self.words) and not self.band
        return 1 + (1.5 if wording.USE.search(named) else 0.5 * as_unit) + 1.5 * bool(whole) + 0.5 * self.is_priced


def _dated(token: Token) -> bool:
    return any(
        each.kind == "date" or (each.kind == "word" and _MONTH.fullmatch(each.value)) for each in token.before[:6]
    )


def row_label(token: Token) -> str:
    """The words at the start of the run of values that it is in."""
    return (
        token.label_tokens[0].phrase.said
        if token.label_tokens and token.label_tokens[0].phrase is not token.phrase
        else token.label
    )


def priced(token: Token) -> tuple[Token, Token] | None:
    """The price and the amount in its row that it multiplies out to."""
    others = [
        each for each in (*token.before[:5], *token.after[:10]) if each.kind in ("number", "money") and not each.unit
    ]
    for price in (each for each in others if not each.text.isdecimal() and each.value not in (0, 1)):
        for amount in (
            each for each in others if each.left > max(price.left, token.left) and re.search(r"[.,]\d\d\b", each.text)
        ):
            if amount.value and any(
                abs(token.value * price.value / cents - amount.value) <= 0.011 + amount.value * 2e-4
                for cents in (1, 100)
            ):
                return price, amount
    return None


def figures(tokens: Sequence[Token]) -> list[Figure]:
    found = (Figure(token, unit_of(token)) for token in tokens if token.kind == "number" and not token.in_label)
    return [figure for figure in found if figure.unit != OTHER and _may_be_quantity(figure)]


def _may_be_quantity(figure: Figure) -> bool:
    token = figure.token
    if token.unit:
        return True
    if token.after and token.after[0].text == "/":  # a price
        return False
    own = token.heading if token.heading and (not token.caption or len(token.phrase.row) > 2) else token.caption
    if wording.NOT_A_QUANTITY.search(own) and not re.search(r"\b(?:number|no|amount) (?:of \w+|used)", own):
        return False
    if wording.METER.search(own) or (wording.FACTOR.search(own) and not wording.USE.search(own)):
        return False
    if len(token.text) > 8 and token.text.isdecimal():
        return False
    is_year = re.fullmatch(r"20[0-4]\d", token.text) and token.before and _MONTH.fullmatch(said(token.before[:1]))
    within_words = (
        token.tail and not wording.ESTIMATED.fullmatch(token.tail) and not token.tail.startswith(("units", "actual"))
    )
    return not (is_year or within_words) and bool(
        figure.unit or wording.USE.search(f"{token.caption} | {token.heading}")
    )


def unit_of(token: Token) -> str | None:
    """After it, in its heading, in its label, or in a column of units."""
    if token.unit:
        return str(token.unit.value)
    lone = [
        each
        for each in token.row
        if each.kind == "unit"
        and len(each.phrase.tokens) == 1
        and not (each.before and each.before[0].kind == "number" and each.left > token.left)
    ]
    label, heading = _units(token.label_tokens), _units(token.heading_tokens)
    label = [] if re.search(r"\bdays?\b", token.label) and heading else label
    if OTHER in label[-1:] or (wording.DEMAND.search(token.label) and not label):
        return OTHER
    if wording.DEMAND.search(token.heading) and not heading:
        return OTHER
    near = label[::-1] if token.caption and len(token.phrase.row) < 3 else []
    return next(iter(near or heading[::-1] or label[::-1] or _units(lone)), None)


def _units(tokens: Iterable[Token]) -> list[str]:
    """Without the unit of a price ("per kWh"), and the "day" of a time band."""
    return [
        token.value
        for token in tokens
        if token.kind == "unit"
        and token.text.lower() != "day"
        and not (token.before and token.before[0].text.lower() in ("/", "per"))
    ]


def supply_at(token: Token, mentions: Sequence[tuple[Token, str]]) -> str | None:
    """Electricity, gas or water: by its own row, else by the last title before it."""
    earlier = [(each, supply) for each, supply in mentions if each.place[:2] <= token.place[:2] or each in token.row]
    return min(
        earlier, key=lambda pair: distance(token, pair[0]) + 3 * (pair[0].left > token.right), default=(None, None)
    )[1]


def supply_mentions(tokens: Sequence[Token]) -> list[tuple[Token, str]]:
    """Short phrases that name one supply. "Gas and Electric" is a company."""
    found = []
    for phrase in dict.fromkeys(token.phrase for token in tokens):
        supplies = [name for name, form in wording.SUPPLIES.items() if form.search(phrase.said)]
        if len(supplies) == 1 and len(phrase.said.split()) <= 7 and not re.search("heat|smell|leak", phrase.said):
            found.append((phrase.tokens[0], supplies[0]))
    return found
