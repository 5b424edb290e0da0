"""Meter readings, found by their arithmetic: (present - previous) x multipliers is a figure on the bill."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import prod

from readers.documents import wording
from readers.documents.figures import Figure, unit_of
from readers.documents.layout import Token, distance, gap, said
from readers.documents.proposal import shown
from readers.documents.wording import OTHER

_NEAR = 12  # lines
_COMPARED = re.compile(r"\b(?:year|usage|used?|average|avg|consumption|total|temp\w*|days)\b")


@dataclass(frozen=True)
class Register:
    previous: Token
    present: Token
    factors: tuple[Token, ...]
    use: Figure

    def __str__(self) -> str:
        times = "".join(f" x {factor.text}" for factor in self.factors)
        return f"The readings give ({self.present.text} - {self.previous.text}){times} = {shown(self.use.value)}."


def registers(tokens: Sequence[Token], figures: Sequence[Figure]) -> list[Register]:
    numbers = [token for token in tokens if token.kind == "number" and not token.in_label]
    multipliers = [token for token in numbers if wording.FACTOR.search(token.named) or said(token.before[:1]) == "x"]
    of_token = {figure.token: figure for figure in figures}
    found: dict[Figure, Register] = {}
    for one, other, beside, labelled in _pairs(numbers):
        previous, present = sorted((one, other), key=lambda token: token.value)
        near = [token for token in multipliers if distance(one, token) < (60 if labelled else _NEAR)]
        factors = [
            token
            for token in dict.fromkeys([*beside, *near[:8]])
            if token not in (one, other) and not token.unit and token.value not in (0, 1)
        ]
        uses = [
            of_token.get(token) or Figure(token, unit_of(token))
            for token in beside
            if token in of_token or not token.heading
        ]
        uses += [figure for figure in figures if labelled and figure.weight >= 1 and distance(one, figure.token) < 250]
        fits = [
            Register(previous, present, chosen, use)
            for use in uses
            if use.token not in (one, other) and use.unit != OTHER and not use.is_reading
            for count in range(3)
            for chosen in combinations(factors, count)
            if use.token not in chosen and _multiplies_out(previous, present, chosen, use, labelled)
        ]
        if fits:
            best = max(
                fits,
                key=lambda fit: (
                    _steps(fit, multipliers),
                    -len(fit.factors),
                    fit.use.token in beside,
                    bool(fit.use.unit),
                    -distance(one, fit.use.token),
                ),
            )
            found.setdefault(best.use, best)
    return list(found.values())


def _steps(fit: Register, multipliers: Sequence[Token]) -> int:
    """A difference is often printed beside its product, and the product is the use."""
    return sum(1 if factor in multipliers or not factor.heading else -1 for factor in fit.factors)


def _multiplies_out(previous: Token, present: Token, factors: Sequence[Token], use: Figure, labelled: bool) -> bool:
    rise = present.value - previous.value
    is_whole = all(factor.value == int(factor.value) for factor in factors)
    if not is_whole and (use.unit in ("kWh", "MWh") and all(factor.value < 1.2 for factor in factors)):
        return False  # grossed up for line losses, which the plant did not use
    if not labelled and (len(factors) > 1 or rise < 5 or not is_whole):
        return False
    if not rise:
        return use.value == 0 and not factors and use.token in previous.row
    rises = [rise]
    if labelled and wording.PREVIOUS.search(present.named) and wording.PRESENT.search(previous.named):
        rises.append(10 ** len(str(int(present.value))) - rise)  # the dials went round
    slack = 0.51 if is_whole else 1 + use.value * 5e-4
    return use.value > 0 and any(
        abs(each * prod(factor.value for factor in factors) - use.value) <= slack for each in rises
    )


def _is_labelled(token: Token) -> bool:
    words = f"{token.label} | {token.heading}"
    if wording.READING.search(words):
        return not _COMPARED.search(token.heading) or bool(wording.READING.search(token.heading))
    own = token.heading or token.label
    sided = (
        wording.PREVIOUS.search(token.named)
        or wording.PRESENT.search(token.named)
        or wording.ESTIMATED.search(token.caption)
        or "actual" in token.caption
    )
    return bool(
        sided and not _COMPARED.search(own) and not re.search(r"\b(?:month|period|bill)\b", own) and not token.unit
    )


def _pairs(numbers: Sequence[Token]) -> Iterator[tuple[Token, Token, list[Token], bool]]:
    """Two numbers that may be readings, the others of their row or column, and whether both are labelled so."""
    known = set(numbers)
    for one in numbers:
        if unit_of(one) == OTHER or (len(one.text) > 9 and one.text.isdecimal()):
            continue
        row = [token for token in one.row if token in known]
        labelled = _is_labelled(one)
        for other in [token for token in one.after if token in known][:2]:
            bare = not (one.unit or other.unit or one.heading or other.heading) and min(one.value, other.value) >= 100
            if (both := labelled and _is_labelled(other)) or bare:
                yield one, other, row[:12], both
        if labelled:
            around = [
                token
                for phrase in one.phrase.sheet.near(one.phrase, _NEAR)
                for token in phrase.tokens
                if token in known
            ]
            column = [token for token in around if gap(token, one) < one.phrase.height]
            below = [
                token
                for token in around
                if token.phrase.top > one.phrase.top and token not in row and _is_labelled(token)
            ]
            for other in [token for token in below if token in column or (token.caption and one.caption)][:2]:
                if not (len(row) > 3 and one.heading == other.heading and one.label == other.label != ""):
                    yield (
                        one,
                        other,
                        sorted(
                            {*column, *row, *(t for t in other.row if t in known)},
                            key=lambda token: (distance(one, token), token.place),
                        )[:10],
                        True,
                    )


def estimate_marks(tokens: Sequence[Token], found: Sequence[Register]) -> list[Token]:
    """Where the bill says that a present reading was estimated. A chart's legend is beside no reading."""
    earlier = {register.previous for register in found} - {register.present for register in found}
    later = {register.present for register in found}
    marks = []
    for phrase in dict.fromkeys(token.phrase for token in tokens):
        if wording.SAID_ESTIMATED.search(phrase.said) and not re.search(r"\b(?:if|when|why|may|not)\b", phrase.said):
            marks.append(phrase.tokens[0])
    for token in tokens:
        if token.kind != "word" or not wording.ESTIMATED.fullmatch(token.value) or token.phrase.is_prose:
            continue
        if (
            re.search(r"\b(?:next|annual|year\w*|cost|if|previous|prior|prev|last|savings?)\b", token.phrase.said)
            and len(token.value) > 1
            and not any(t.kind == "number" for t in token.phrase.tokens)
        ):
            continue
        reading = _reading_beside(token, later | earlier)
        is_type = re.search(r"\b(?:read|reading|bill) (?:type|code)|type of (?:meter )?(?:read|bill)", token.named)
        if (
            (is_type and not wording.PREVIOUS.search(token.named))
            or (reading in later and not wording.PREVIOUS.search(token.heading))
            or (
                reading
                and reading not in earlier
                and len(token.value) > 1
                and not wording.PREVIOUS.search(f"{reading.label} | {reading.heading}")
            )
        ):
            marks.append(token)
    return marks


def _reading_beside(mark: Token, readings: set[Token]) -> Token | None:
    """A mark within a reading's phrase is that reading's; else it follows its reading; else it is a label."""
    before = [token for token in mark.before if token.kind not in ("date", "mark", "unit")][:1]
    after = [
        token
        for token in mark.after
        if token.kind in ("number", "money") or (token.phrase is not mark.phrase and token.kind == "word")
    ][:1]
    for token in sorted((*before, *after), key=lambda token: token.phrase is not mark.phrase):
        if token in readings:
            return token
        if (
            token.kind == "number"
            and token.value >= 100
            and not token.unit
            and not readings
            and not re.fullmatch(r"20\d\d", token.text)
        ):
            around = " ".join(phrase.said for phrase in mark.phrase.sheet.near(mark.phrase, 4))
            return token if re.search(r"\b(?:previous|prior|reading|read)\b", around) else None
    return next((token for token in readings if mark in token.heading_tokens), None)
