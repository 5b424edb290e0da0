"""A record that a document seems to hold. It counts for nothing until a person confirms it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from re import Pattern

from readers.documents import wording
from readers.documents.days import Calendar
from readers.documents.layout import Token

Value = str | float | bool | None
_SURE = 0.9  # of OCR


@dataclass
class Proposal:
    kind: str
    page: int
    fields: dict[str, Value]  # by canonical column; None where the document does not settle it
    boxes: dict[str, dict[str, float]] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)  # the document's own arithmetic that bears the values out
    also: dict[str, float] = field(default_factory=dict)  # the same quantity in other units

    def put(self, name: str, value: Value, tokens: Sequence[Token] = ()) -> None:
        self.fields[name] = value
        if tokens:
            self.boxes[name] = _box(tokens)

    def put_name(self, name: str, token: Token | None) -> None:
        if token:
            self.put(name, token.text, [token])

    def doubt_if_faint(self, what: str, tokens: Iterable[Token]) -> None:
        if any(token.confidence < _SURE for token in tokens):
            self.doubts.append(f"The {what} is hard to make out. Check each digit.")


def names(tokens: Iterable[Token], label: Pattern[str], least_digits: int = 3) -> list[Token]:
    """The serial numbers that have this label, beside them or over them."""
    serials = [
        token
        for token in tokens
        if (token.kind == "code" or (token.kind == "number" and token.text.isdecimal()))
        and sum(map(str.isdigit, token.text)) >= least_digits
    ]
    bare = {token for token in serials if not _has_own_label(token)}
    found = [each for each in serials if label.search(each.caption) or (each in bare and label.search(each.heading))]
    return found or [token for token in serials if token in bare and _is_further_under(token, label)]


def _is_further_under(token: Token, label: Pattern[str]) -> bool:
    """A heading may have a line of other words under it, or stand far from its table."""
    above = takewhile(lambda phrase: phrase.is_words, token.column[:3])
    return any(label.match(phrase.said) and len(phrase.row) > 2 for phrase in above)


def _has_own_label(token: Token) -> bool:
    return bool(token.unit or (token.caption and token.label_tokens[-1].phrase is token.phrase))


def put_day(proposal: Proposal, fields: Sequence[str], calendar: Calendar, own: Token | None = None) -> None:
    """Of a paper of one day: the day of delivery, else what it calls the date, else its first."""
    dated = [token for token in calendar.dates if token.value.year and not wording.OTHER_DAY.search(token.name)]
    dated.sort(
        key=lambda token: (token.phrase.is_prose, not wording.DELIVERED_ON.search(token.name), "date" not in token.name)
    )
    token = own or next(iter(dated), None)
    if token and (day := calendar.nearest(token)):
        for name in fields:
            proposal.put(name, day.isoformat(), [token])
        proposal.doubt_if_faint("date", [token])
    else:
        proposal.doubts.append(f"The date {token.text} could be read two ways." if token else "The date was not found.")


def _box(tokens: Sequence[Token]) -> dict[str, float]:
    """Around those that are on the first one's page."""
    page = tokens[0].phrase.sheet.page
    own = [token for token in tokens if token.phrase.sheet.page is page]
    left, right = min(token.left for token in own), max(token.right for token in own)
    return page.box(left, min(token.phrase.top for token in own), right, max(token.phrase.bottom for token in own))


def shown(number: float) -> str:
    return f"{number:,.10g}"
