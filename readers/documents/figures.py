"""The numbers that may be a quantity of energy, each with its unit and what its surroundings say of it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from readers.documents import wording
from readers.documents.charts import charted
from readers.documents.layout import Phrase, Token, said
from readers.documents.phrases import gap
from readers.documents.wording import OTHER

_HISTORY_ROWS = 3
_READ_TYPE = re.compile(r"\b(?:actual|estimated?)\b")
_READING_AFTER = re.compile(r"(?:previous|present|current|prior) (?:meter )?read")
_COMPARED = re.compile(
    r"\b(?:year|month|period|bill|usage|used?|average|avg|consumption|total|temp\w*|days|balance|charges?|due)\b"
)


@dataclass(eq=False)
class Figure:
    token: Token
    unit: str | None
    in_chart: bool = False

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
        whole_label = token.label_tokens[0].phrase.said if token.label_tokens and token.caption == "" else ""
        for text in (token.label, whole_label, token.heading, token.tail.removeprefix("used over")):
            if found := wording.BAND.findall(text):
                return " ".join(found).replace(" ", "").replace("pk", "peak")
        return None

    @cached_property
    def part(self) -> tuple[str | None, str] | None:
        """Its band and its days, where a price applies to only some of the use."""
        days = " ".join(each.text for each in self.token.before if each.kind == "date" and self.is_priced)
        return (self.band, days) if self.band or days else None

    @cached_property
    def is_priced(self) -> bool:
        following = (each for each in self.token.after[1:3] if each.phrase is self.token.phrase)
        return bool(priced(self.token)) or any(each.text == "@" or each.kind == "money" for each in following)

    @cached_property
    def is_reading(self) -> bool:
        token = self.token
        is_sided = (token.heading or not token.name) and not token.unit and not wording.READING.search(token.label)
        return named_as_reading(token) and bool(wording.READING.search(token.name) or is_sided)

    @cached_property
    def is_aside(self) -> bool:
        token = self.token
        sign = [each for each in token.before[:1] if each.text == "-" and gap(each, token) < 0.1 * token.phrase.height]
        in_phrase = bool(token.label_tokens) and token.label_tokens[-1].phrase is token.phrase
        # A label at a distance may be that of the readings, or of a side bar's line.
        is_others = wording.OF_MONEY_OR_WEATHER.search(token.label) and not (
            in_phrase or "previous bill" in token.label
        )
        label = "" if is_others else token.label
        words = re.sub(
            r"\b(?:previous|prev|prior|last) (?:meter )?read", "", f"{label} | {token.heading} | {token.tail}"
        )
        if wording.ASIDE.search(words) or wording.IN_PASSING.search(f"{token.label * in_phrase} | {token.tail}"):
            return True
        # After a hyphen it is a credit, or the upper end of a tier.
        return bool(sign) or self._is_threshold() or (not self.is_priced and self._under_averages())

    def _is_threshold(self) -> bool:
        """As the 2,000 in "Over 2,000 kWh   350 kWh", and in a tariff's "Over 2,000 kWh at $0.0936"."""
        if not re.search(r"\b(?:first|next|over|above|up to|excess of)$", self.token.caption) or priced(self.token):
            return False
        following = next((each for each in self.token.after if each.kind in ("number", "money")), None)
        if following is None:
            return False
        is_price = re.search(r"\.\d{3}|[¢cp]$", following.text) and not following.unit
        return bool(
            is_price or (following.kind == "number" and unit_of(following) == self.unit and not following.caption)
        )

    def _under_averages(self) -> bool:
        """A title such as "Daily averages" holds for the few rows under it, unless they say otherwise."""
        if re.search(r"\b(?:total|billed|you used)\b", self.words):
            return False
        for phrase in (self.token.label_tokens or [self.token])[0].column[:4]:
            own = (each for each in phrase.row_tokens if phrase.left <= each.left <= self.token.right)
            if len(phrase.tokens) < 8 and not any(re.search(r"\d", each.text) and not each.in_label for each in own):
                return bool(re.search(r"\b(?:averages?|avg|daily)\b", phrase.said))
        return False

    @cached_property
    def in_history(self) -> bool:
        """One of a run of months, down a table or across it."""
        token = self.token
        under_a_month = any(each.is_year or wording.MONTH.fullmatch(said([each])) for each in token.heading_tokens[-1:])
        under_a_month = under_a_month and not wording.WHOLE.search(token.label)
        if self.in_chart or (under_a_month and not self.is_priced):
            return True
        dated = [each for each in token.row if each.kind == "number" and each.column and _is_a_day(each.column[0])]
        if len(dated) >= 2 * _HISTORY_ROWS and token in dated:
            return True
        column = (each for phrase in token.phrase.sheet.near(token.phrase, 8) for each in phrase.tokens)
        rows = [each for each in column if each.kind == "number" and gap(each, token) < 0 and not priced(each)]
        return bool(_month_of(token)) and len({_month_of(each) for each in rows} - {""}) >= _HISTORY_ROWS

    @cached_property
    def weight(self) -> float:
        """How far its own words say that it is the period's use."""
        token = self.token
        if self.is_aside or self.is_reading:
            return 0
        if self.in_history:
            return 0.3
        is_defined = self.value in (1, 10, 100, 1000) and wording.DEFINED.search(token.phrase.text.lower())
        if (token.phrase.is_prose or is_defined) and not wording.YOUR_USE.search(" ".join(token.label.split()[-9:])):
            return 0.2
        as_use = wording.USE.search(f"{token.caption or token.name or token.label} | {token.heading} | {token.tail}")
        whole = wording.WHOLE.search(self.words) and not self.band
        by_unit = not token.unit and bool(self.unit)
        return 1 + (1.5 if as_use else 0.5 * by_unit) + 1.5 * bool(whole) + 0.5 * self.is_priced


def named_as_reading(token: Token) -> bool:
    if wording.READING.search(token.name):
        is_last = re.search(r"(?:previous|current|present|prior) read(?:ing)?$", token.name)
        return bool(is_last) or not re.search(r"\b(?:usage|used|consumption|diff\w*|days)\b", token.name)
    if not token.caption and not token.unit and _READING_AFTER.match(said(token.after[:3])):
        return True
    names = [name for name in (token.name, token.heading) if len(name.split()) < 4 and not _COMPARED.search(name)]
    sided = any(form.search(name) for name in names for form in (wording.PREVIOUS, wording.PRESENT, _READ_TYPE))
    marked = any(each.trails and wording.FLAG.fullmatch(each.text.lower()) for each in token.after[:1])
    return bool((sided or marked or wording.READING.search(token.label)) and not _COMPARED.search(token.name))


def _is_a_day(phrase: Phrase) -> bool:
    return phrase.tokens[0].kind == "date"


def _month_of(token: Token) -> str:
    dated = (each for each in token.before[:6] if each.kind == "date" or wording.MONTH.fullmatch(said([each])))
    return next((each.text for each in dated), "")


def priced(token: Token) -> tuple[Token, Token] | None:
    """The price and the amount in its row that it multiplies out to."""
    others = [
        each for each in (*token.before[:5], *token.after[:10]) if each.kind in ("number", "money") and not each.unit
    ]
    amounts = [each for each in others if each.left > token.left and re.search(r"[.,]\d\d\b", each.text)]
    pairs = ((price, amount) for price in others for amount in amounts if price.left < amount.left)
    return next((pair for pair in pairs if costs(token, *pair)), None)


def sums_of_money(tokens: Sequence[Token]) -> set[Token]:
    """The prices and amounts that have no sign to say so, on the lines where a quantity is charged for."""
    return {
        each
        for token in tokens
        if token.unit
        for each in priced(token) or ()
        if not unit_of(each) or each.value < 1 or not wording.USE.search(each.heading)
    }


def costs(quantity: Token, price: Token, amount: Token) -> bool:
    if price.text.isdecimal() or price.value in (0, 1) or not amount.value:
        return False
    slack = 0.011 + amount.value * 2e-4
    return any(abs(quantity.value * price.value / cents - amount.value) <= slack for cents in (1, 100))


def figures(tokens: Sequence[Token]) -> list[Figure]:
    in_charts, money = set(charted(tokens)), sums_of_money(tokens)
    found = (
        Figure(each, unit_of(each), each in in_charts) for each in tokens if each.kind == "number" and each.is_value
    )
    return [
        figure for figure in found if figure.unit != OTHER and figure.token not in money and _may_be_quantity(figure)
    ]


def _may_be_quantity(figure: Figure) -> bool:
    token, name = figure.token, figure.token.name
    if token.unit:
        return True
    counted = re.search(r"\b(?:number|no|amount) (?:of \w+|used)", name)
    is_other = wording.NOT_A_QUANTITY.search(" ".join(name.split()[-3:])) and not counted
    is_factor = wording.FACTOR.search(name) and not re.search(r"(?:usage|used|consumption|kwh|therms?)$", name)
    is_serial = wording.METER.search(name) or (len(token.text) > 8 and token.text.isdecimal())
    following = [each for each in token.after[:1] if each.phrase is token.phrase and each.kind == "word"]
    within_words = following and not (following[0].trails or following[0].value == "units" or _has_words_before(token))
    if is_other or is_factor or is_serial or within_words or (following and token.phrase.is_prose):
        return False
    return bool(figure.unit or wording.USE.search(f"{token.caption} | {token.heading}"))


def _has_words_before(token: Token) -> bool:
    return bool(token.caption) and token.label_tokens[-1].phrase is token.phrase


def unit_of(token: Token) -> str | None:
    """After it, in its heading, in its label, or in a column of units."""
    if token.unit:
        return str(token.unit.value)
    label, heading = _units(token.label_tokens), _units(token.heading_tokens)
    for units, words in ((label, token.label), (heading, token.heading)):
        if units[:1] == [OTHER] or (wording.DEMAND.search(words) and not units):
            return OTHER
    named = label + heading if token.name == token.caption else heading + label
    after = [each for each in token.after[:2] if token.tail.startswith("units")]  # "125 units (m3)"
    in_a_column = [each for each in token.before if len(each.phrase.tokens) == 1]
    return next(iter(named or _units(after) or _units(in_a_column)), None)


def _units(tokens: Iterable[Token]) -> list[str]:
    """Last first. Without the unit of a price ("per kWh"), and the "day" of a time band."""
    units = (token for token in tokens if token.kind == "unit" and token.text.lower() != "day")
    return [each.value for each in units if not (each.before and each.before[0].text.lower() in ("/", "per"))][::-1]
