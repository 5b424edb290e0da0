"""A phrase's text as dates, sums of money, numbers, units and words."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from readers.documents import wording

Kind = Literal["date", "money", "number", "unit", "code", "word", "mark"]


class Written(NamedTuple):
    """A date as written. Where `either_order`, the month and the day may be the other way round."""

    year: int | None
    month: int
    day: int
    either_order: bool = False


class Piece(NamedTuple):
    kind: Kind
    value: Any
    start: int
    end: int


_MONTH = rf"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))(?i:{'|'.join(wording.MONTHS)})(?![A-Za-z])\.?"
_DAY = r"(?:3[01]|[012]?\d)(?!\d)(?i:(?:st|nd|rd|th|er)(?![a-z]))?"
_YEAR = r"(?:19|20)\d\d(?!\d|[.,]\d)"
_UNTIL = r" ?(?:-|to|through|thru) ?"
_UNIT = "|".join(f"(?:{spelling})" for spelling in wording.UNITS.values())
_NO_UNIT = rf"(?! ?(?i:{_UNIT})\b)"
_DATES = [
    re.compile(form)
    for form in (
        r"(?P<y>(?:19|20)\d\d)(?P<s>[-/.])(?P<m>\d\d?)(?P=s)(?P<d>\d\d?)(?!\d)",
        r"(?P<a>\d\d?)(?P<s>[-/.]) ?(?P<b>\d\d?)(?P=s) ?(?P<y>(?:19|20)\d\d|\d\d(?!\d|\.\d))",
        rf"(?P<m>{_MONTH}) ?(?P<d>{_DAY}){_UNTIL}(?P<last>{_DAY}),? (?P<y>{_YEAR})",
        rf"(?P<d>{_DAY}){_UNTIL}(?P<last>{_DAY}) (?P<m>{_MONTH}),? (?P<y>{_YEAR})",
        rf"(?P<m>{_MONTH})[-/ ]?(?P<d>{_DAY})(?:[,.] ?|[-/ ](?!\d+ ?(?i:{_UNIT})\b))(?P<y>{_YEAR})",
        rf"(?P<m>{_MONTH})[-/ ]?(?P<d>{_DAY})(?:, ?'?|/| ')(?P<y>\d\d)(?![\d,.]\d|\d){_NO_UNIT}",
        rf"(?P<m>{_MONTH})-(?P<d>{_DAY})-(?P<y>\d\d)(?!\d)",
        rf"(?P<y>{_YEAR})[-/ ](?P<m>{_MONTH})[-/ ](?P<d>{_DAY})(?!,? ?\d)",
        rf"(?P<d>{_DAY})(?:\.? ?|[-/]| de | of )(?P<m>{_MONTH})(?:,? ?'?|[-/]| de )"
        rf"(?P<y>{_YEAR}|\d\d(?![\d:]|[,.] ?\d| {_YEAR}| {_MONTH})){_NO_UNIT}",
        rf"(?P<m>{_MONTH})[- ]?(?P<d>{_DAY})(?![,.]\d){_NO_UNIT}",
        rf"(?P<d>{_DAY})[- ]?(?P<m>{_MONTH})(?! ?\d\d?\b(?![,.]\d))",
        rf"(?P<a>\d\d?)/(?P<b>\d\d?)(?![\d/]){_NO_UNIT}",
    )
]
_AMOUNT = {
    ".": r"(?:\d{1,3}(?:,\d{2,3})*,\d{3}(?!\d)|\d+)(?:\.\d+)?|\.\d+",
    ",": r"(?:\d{1,3}(?:[. ]\d{3})+(?!\d)|\d+)(?:,\d+)?",
}
_FORMS: dict[str, list[tuple[Kind, re.Pattern[str]]]] = {
    mark: [
        ("mark", re.compile(rf"\d\d?:\d\d(?::\d\d)?(?i: ?[ap]m)?|(?:{amount}) ?(?:%|°(?: ?[CF]\b)?)")),
        (
            "money",
            re.compile(rf"(?:[$€£₹]|Rs\.?) ?-?(?P<n>{amount})|(?P<after>{amount})(?: ?[¢€]|[pc]\b| \$(?! ?\.?\d))"),
        ),
        ("unit", re.compile(rf"(?i:{_UNIT})(?![A-Za-z\d]|-\d{{4}})|kWh(?=[A-Za-z])")),
        ("number", re.compile(rf"(?:{amount})(?=(?i:{_UNIT}|g|gl|l|t|[aex]|est|act)\b)")),
        (
            "code",
            re.compile(
                r"(?:[A-Z]{1,4}-?\d{3}|(?!METER)[A-Z]{5}\d{4}|[A-Z]\d+[A-Z]+\d"
                r"|\d+-[A-Z]*\d|\d+[A-Z]+\d|\d{3,}[A-Z]+\b)[A-Z\d]*(?:-[A-Z\d]+)*"
            ),
        ),
        ("number", re.compile(rf"(?:{amount})(?![.,]?\d)")),
        ("code", re.compile(r"\d[\d.,]*\d")),
        ("word", re.compile(r"[A-Z]?(?:(?!kWh)[a-z])+|[A-Z]+(?![a-z])|[A-Z]|#")),
        ("mark", re.compile(r"[-@=/*]")),
    ]
    for mark, amount in _AMOUNT.items()
}
_PLAIN = str.maketrans("\u2010\u2011\u2012\u2013\u2014\u2212~\u2019\u00d7", "-------'x")


def plain(text: str) -> str:
    """Without accents, ligatures, raised digits or fancy dashes."""
    return "".join(
        sign for sign in unicodedata.normalize("NFKD", text.translate(_PLAIN)) if not unicodedata.combining(sign)
    )


def decimal_mark(text: str) -> str:
    """By how the document writes its money."""
    commas, points = (len(re.findall(rf"\d[{mark}]\d\d(?![\d.,/])", text)) for mark in ",.")
    return "," if commas > max(points, 1) else "."


def pieces(text: str, mark: str, scanned: bool = False) -> Iterator[Piece]:
    if scanned:  # OCR often takes the raised 3 of m3 for a 2 or a quote
        text = re.sub(r"(?<=\d)( ?m)[2'\"?]", r"\g<1>3", text)
    at, after_number = 0, False
    while at < len(text):
        found = [] if text[at] == " " else _dates(text, at) or _other(text, at, mark)
        for piece in found:
            is_word = piece.kind == "word"
            if is_word and after_number and piece.value in wording.UNITS_AFTER_A_NUMBER:
                is_tonne = text[piece.start : piece.end] == "t"
                yield piece._replace(kind="unit", value="t" if is_tonne else wording.UNITS_AFTER_A_NUMBER[piece.value])
            else:
                yield piece._replace(value=wording.mended(piece.value)) if is_word and scanned else piece
            after_number = piece.kind == "number"
        at = found[-1].end if found else at + 1


def _dates(text: str, at: int) -> list[Piece]:
    for form in _DATES:
        if not (match := form.match(text, at)):
            continue
        parts = match.groupdict()
        year = int(parts["y"]) + 2000 * (len(parts["y"]) == 2) if parts.get("y") else None
        month, day = month_number(parts.get("m") or parts["a"]), _whole(parts.get("d") or parts["b"])
        if "last" in parts:
            first, last = match.end("d"), match.start("last")
            ends = Written(year, month, day), Written(year, month, _whole(parts["last"]))
            return [
                Piece("date", ends[0], at, first),
                Piece("mark", "-", first, last),
                Piece("date", ends[1], last, match.end()),
            ]
        in_a_code = re.match(r"-\d{3,}(?![-/.]\d)", text[match.end() :])
        if 1 <= min(month, day) <= 12 and max(month, day) <= 31 and not in_a_code:
            return [Piece("date", Written(year, month, day, "a" in parts), at, match.end())]
    return []


def _whole(text: str) -> int:
    return int(text.lower().rstrip("stndrhe"))


def month_number(text: str) -> int:
    if text.isdecimal():
        return int(text)
    return next(at for at, form in enumerate(wording.MONTHS, 1) if re.fullmatch(form, text.rstrip("."), re.IGNORECASE))


def _other(text: str, at: int, mark: str) -> list[Piece]:
    for kind, form in _FORMS[mark]:
        if not (match := form.match(text, at)):
            continue
        value: Any = match[0]
        if kind in ("number", "money"):
            digits = match[0] if kind == "number" else match["n"] or match["after"]
            if len(digits) > 18:
                return [Piece("code", value, at, match.end())]
            value = float(re.sub(rf"[^\d{mark}]", "", digits).replace(",", "."))
        elif kind == "unit":
            value = next(unit for unit, form in wording.UNITS.items() if re.fullmatch(form, match[0], re.IGNORECASE))
        elif kind == "word":
            value = "no" if value == "#" else value.lower()
        return [Piece(kind, value, at, match.end())]
    return []
