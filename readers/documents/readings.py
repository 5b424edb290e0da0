"""Meter readings, found by their arithmetic: (present - previous) x multipliers is a figure on the bill."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import prod
from typing import NamedTuple

from readers.documents import wording
from readers.documents.figures import Figure, named_as_reading, priced, sums_of_money, unit_of
from readers.documents.layout import Token, distance
from readers.documents.phrases import gap
from readers.documents.proposal import shown
from readers.documents.supplies import ELECTRIC
from readers.documents.wording import OTHER

_NEAR = 12
_MOST_NEIGHBOURS = 10


@dataclass(frozen=True)
class Register:
    previous: Token
    present: Token
    factors: tuple[Token, ...]
    use: Figure

    def __str__(self) -> str:
        times = "".join(f" x {factor.text}" for factor in self.factors)
        return f"The readings give ({self.present.text} - {self.previous.text}){times} = {shown(self.use.value)}."


class _Pair(NamedTuple):
    low: Token
    high: Token
    beside: list[Token]  # the other numbers of their row or column
    labelled: bool


def registers(tokens: Sequence[Token], figures: Sequence[Figure]) -> list[Register]:
    money = sums_of_money(tokens)
    numbers = [token for token in tokens if token.kind == "number" and token.is_value and token not in money]
    multipliers = [token for token in numbers if _is_factor(token)]
    of_token = {figure.token: figure for figure in figures}
    found: dict[Figure, Register] = {}
    read: set[Token] = set()
    # Rows first: the readings of two rows are each other's neighbours too.
    for pair in sorted(_pairs(numbers), key=lambda pair: (pair.low not in pair.high.row, not pair.labelled)):
        if read.intersection(pair[:2]):
            continue
        uses = [of_token[token] for token in pair.beside if token in of_token]
        uses += [
            Figure(token, unit_of(token))
            for token in pair.beside
            if token not in of_token
            and (not token.name or (pair.labelled and re.fullmatch(r"units?|total|diff\w*|cons", token.name)))
            and token.text.replace(",", "").isdecimal()
        ]
        uses += [each for each in figures if pair.labelled and each.weight >= 1 and each.token not in pair.beside]
        near = sorted(
            (each for each in multipliers if distance(pair.low, each) < 60), key=lambda each: distance(pair.low, each)
        )
        fits = list(_fits(pair, [use for use in uses if use.token not in read], [*pair.beside, *near[:4]]))
        if fits:
            best = max(fits, key=lambda fit: _merit(fit, pair, multipliers))
            read.update(pair[:2])
            found.setdefault(best.use, best)
    return list(found.values())


def _is_factor(token: Token) -> bool:
    starts_a_step = token.caption == "x" and token.phrase.tokens[0].text in "xX"
    return starts_a_step or bool(wording.FACTOR.search(f"{token.caption} | {token.heading}"))


def _fits(pair: _Pair, uses: Sequence[Figure], numbers: Sequence[Token]) -> Iterator[Register]:
    factors = [each for each in dict.fromkeys(numbers) if not each.unit and each.value not in (0, 1)]
    rises = [(pair.low, pair.high, pair.high.value - pair.low.value)]
    if wording.PREVIOUS.search(pair.high.name) and wording.PRESENT.search(pair.low.name):  # the dials went round
        rises.append((pair.high, pair.low, 10 ** len(str(int(pair.high.value))) - rises[0][2]))
    uses = [use for use in uses if use.token not in pair[:2] and use.unit != OTHER and not use.is_reading]
    for previous, present, rise in rises:
        for chosen in (each for count in range(3 if pair.labelled else 2) for each in combinations(factors, count)):
            for use in uses:
                if _multiplies_out(rise, chosen, use, pair):
                    yield Register(previous, present, chosen, use)


def _multiplies_out(rise: float, factors: Sequence[Token], use: Figure, pair: _Pair) -> bool:
    product = rise * prod(factor.value for factor in factors)
    is_whole = all(factor.value.is_integer() for factor in factors)
    rounding = 0.06 if not use.value.is_integer() else 0.51 if is_whole else 1
    if abs(product - use.value) > rounding + (not is_whole) * use.value * 2e-4 or use.token in factors:
        return False
    if not rise or not use.value:
        return rise == use.value and not factors and pair.labelled and use.token in pair.beside and pair.high.value > 31
    if not is_whole and use.unit in ELECTRIC and any(factor.value < 1.2 for factor in factors):
        return False  # a price; or grossed up for line losses, which the plant did not use
    # Small numbers fit by chance, and so do those that stand far apart.
    is_beside = use.token in pair.beside
    return (pair.labelled and is_beside and pair.high.value > 31) or (rise >= 10 and (pair.labelled or is_whole))


def _merit(fit: Register, pair: _Pair, multipliers: Sequence[Token]) -> tuple[float, ...]:
    """A difference is often printed beside its product, and the product is the use."""
    in_reach = [each for each in fit.factors if each in pair.beside or distance(each, fit.use.token) < _NEAR]
    steps = sum(1 if each in in_reach and (each in multipliers or not each.name) else -1 for each in fit.factors)
    use = fit.use.token
    return steps, -len(fit.factors), use in pair.beside, bool(fit.use.unit), -distance(pair.low, use)


def _pairs(numbers: Sequence[Token]) -> Iterator[_Pair]:
    known = {each for each in numbers if not priced(each) or each.unit}
    possible = {each for each in known if unit_of(each) != OTHER and not priced(each) and not _is_a_sum(each)}
    for one in (each for each in numbers if each in possible):
        row = [token for token in one.row if token in known]
        labelled = named_as_reading(one)
        for other in [token for token in one.after if token in possible][:2]:
            both = labelled and named_as_reading(other)
            if both or not any(each.unit or each.heading or each.value < 100 for each in (one, other)):
                under = [each for each in _around(one, known) if both and each not in row and distance(one, each) < 3]
                yield _pair(one, other, row + under, both)
        around = _around(one, known) if labelled else []
        column = [token for token in around if gap(token, one) < one.phrase.height]
        below = [each for each in around if each in possible and each.place > one.place and each not in row]
        below = [
            each for each in below if named_as_reading(each) and (each in column or (each.caption and one.caption))
        ]
        for other in below[:2]:
            is_dated = all(each.before and each.before[0].kind == "date" and each.label for each in (one, other))
            if (
                one.name != other.name or len(row) < 3 or (is_dated and len(one.label.split()) > 1)
            ):  # else they are two registers' readings
                yield _pair(one, other, [*column, *row, *(each for each in other.row if each in known)], True)


def _is_a_sum(token: Token) -> bool:
    """Of money, or a price, with no sign to say so."""
    has_cents = token.text[-3:-2] in (".", ",") and not wording.READING.search(token.name)
    return 0 < token.value < 1 or (has_cents and not token.heading)


def _around(one: Token, known: set[Token]) -> list[Token]:
    return [token for phrase in one.phrase.sheet.near(one.phrase, _NEAR) for token in phrase.tokens if token in known]


def _pair(one: Token, other: Token, beside: Sequence[Token], labelled: bool) -> _Pair:
    low, high = sorted((one, other), key=lambda token: token.value)
    others = sorted(set(beside) - {one, other}, key=lambda token: (distance(other, token), token.place))
    return _Pair(low, high, others[:_MOST_NEIGHBOURS], labelled)
