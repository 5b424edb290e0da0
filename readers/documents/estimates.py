"""Where a bill says that its present reading was estimated. A chart's legend is beside no reading."""

import re
from collections.abc import Sequence

from readers.documents import wording
from readers.documents.figures import named_as_reading
from readers.documents.layout import Phrase, Token, phrases_of, said
from readers.documents.phrases import gap
from readers.documents.readings import Register

_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:next|annual|year\w*|cost|if|when|why|may|not|savings?|previous|prior|prev|last)\b"
)
_READ_TYPE = re.compile(r"\b(?:read|reading|bill) (?:type|code)|type of (?:meter )?(?:read|bill)")


def estimate_marks(tokens: Sequence[Token], registers: Sequence[Register]) -> list[Token]:
    later = {register.present for register in registers}
    earlier = {register.previous for register in registers} - later
    saying = (phrase for phrase in phrases_of(tokens) if wording.SAID_ESTIMATED.search(phrase.said))
    marks = [phrase.tokens[0] for phrase in saying if not _explains(phrase)]
    for token in tokens:
        if token.kind != "word" or not wording.ESTIMATED.fullmatch(token.value) or token.phrase.is_prose:
            continue
        if re.search(r"\bE(?:st)?\.? ?[=:-] ?Est", token.phrase.text, re.IGNORECASE):  # a key to the codes
            continue
        if "actual" in (each.value for each in token.before[:1]) and not token.before[0].trails:  # a chart's legend
            continue
        reading = _reading_beside(token, later | earlier)
        near = said(each for each in (*token.before[:2], *token.after[:2]) if each.phrase is token.phrase)
        if reading in later:
            marks.append(token)
        elif reading not in earlier and not _OF_SOMETHING_ELSE.search(f"{near} | {token.name}"):
            # With no arithmetic to go by, a lone "E" is not enough.
            unproved = reading and len(token.value) > 1 and not registers and not wording.PREVIOUS.search(reading.name)
            marks += [token] if unproved or _READ_TYPE.search(token.name) else []
    return marks


def _explains(phrase: Phrase) -> bool:
    """A notice of what may happen, or the title of one."""
    near = (each for each in phrase.sheet.near(phrase, 1) if gap(each, phrase) < 0 or each.top == phrase.top)
    return bool(re.search(r"\b(?:if|when|why|may|not|means|sometimes)\b", " ".join(each.said for each in near)))


def _reading_beside(mark: Token, readings: set[Token]) -> Token | None:
    """A mark is of the reading in its phrase; else of the one before it; else it is the label of the next."""

    def ends_search(token: Token) -> bool:
        return token.kind in ("number", "money") or (token.kind == "word" and token.phrase is not mark.phrase)

    sides = [token for side in (mark.before, mark.after) for token in list(filter(ends_search, side))[:1]]
    sides = [token for token in sides if _is_marked(token, mark)]
    for token in sorted(sides, key=lambda token: token.phrase is not mark.phrase):
        if token in readings or (not readings and _looks_like_reading(token)):
            return token
    return next((token for token in readings if mark in token.heading_tokens), None)


def _is_marked(reading: Token, mark: Token) -> bool:
    if reading in mark.before:
        return mark.trails or (len(mark.phrase.tokens) < 3 and gap(reading, mark) < 3 * mark.phrase.height)
    return mark in reading.label_tokens or mark.trails or reading.phrase is mark.phrase or len(mark.phrase.tokens) == 1


def _looks_like_reading(token: Token) -> bool:
    around = " ".join(phrase.said for phrase in token.phrase.sheet.near(token.phrase, 4))
    is_number = token.kind == "number" and token.value >= 100 and named_as_reading(token)
    return is_number and bool(re.search(r"\b(?:previous|prior|reading|read)\b", around))
