"""Numbers that are part of a picture: a chart's bars and scale, and a calendar's days."""

import re
from collections.abc import Iterator, Sequence

from readers.documents import wording
from readers.documents.layout import Phrase, Token, phrases_of

_LEAST_MONTHS = 6
_CHART_HEIGHT = 16
_MONTH = re.compile(rf"(?i:{wording.MONTH.pattern})|[JFMASOND]$")


def charted(tokens: Sequence[Token]) -> Iterator[Token]:
    for phrase in phrases_of(tokens):
        if phrase is phrase.row[0]:
            yield from _over_months(phrase)


def decorations(tokens: Sequence[Token]) -> Iterator[Token]:
    """Those that tell nothing of the use."""
    for token in tokens:
        if token.kind == "number":
            yield from _scale_up_from(token)
            yield from [token] * _in_calendar(token)


def _over_months(first: Phrase) -> list[Token]:
    months = [token for token in first.row_tokens if _MONTH.match(token.text)]
    if len(months) < _LEAST_MONTHS:
        return []
    near = [token for phrase in first.sheet.near(first, _CHART_HEIGHT) for token in phrase.tokens]
    numbers = [token for token in near if token.kind == "number"]
    if (
        sum(
            bool(set(months) & set(token.heading_tokens)) and token.phrase.top < first.bottom + 2 * first.height
            for token in numbers
        )
        >= _LEAST_MONTHS
    ):
        return []  # they head a table
    left, right = months[0].left - 6 * first.height, months[-1].right + 2 * first.height
    over = [token for token in numbers if token.phrase.top < first.top and left < token.left < right]
    over = [token for token in over if not token.caption or token.label_tokens[-1].right < left]
    return [token for token in over if not (token.heading_tokens and len(token.heading_tokens[-1].phrase.row) > 3)]


def _scale_up_from(token: Token) -> list[Token]:
    """Round numbers in a column, rising by equal steps."""
    if len(token.phrase.tokens) > 2 or token.value % 5:
        return []
    scale = [token]
    for phrase in reversed(token.phrase.sheet.near(token.phrase, _CHART_HEIGHT)):
        above = phrase.tokens[0]
        if (
            above.kind == "number"
            and phrase.bottom <= scale[-1].phrase.top
            and abs(above.right - token.right) < 2 * phrase.height
        ):
            step = above.value - scale[-1].value
            if step <= 0 or (len(scale) > 1 and step != scale[1].value - token.value):
                break
            scale.append(above)
    return scale if len(scale) > 3 or (len(scale) == 3 and not token.value) else []


def _in_calendar(token: Token) -> bool:
    beside = {each.value for each in (*token.before[:2], *token.after[:2]) if each.kind == "number"}
    return token.value <= 31 and sum(token.value + step in beside for step in (-2, -1, 1, 2)) > 1
