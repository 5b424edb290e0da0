"""Whether 1,234 is a thousand or one: from the column, else the table, else the project file, else the separator."""

import re

import numpy as np

from readers.cells.column import Mask
from readers.cells.numbers import Figures, figures
from readers.grid import is_timed
from readers.tables.draft import Draft
from schemas.spellings.edition import revised

_CURRENCY = " ?[$€£] ?"


def decimal_mark(draft: Draft, parsed: Figures) -> tuple[str, Mask]:
    """The column's mark, and the cells that are left in doubt."""
    none, doubtful = ~draft.every, parsed.doubtful()
    separator, told = draft.section.body.separator, draft.options.decimal_mark
    if parsed.plain and not doubtful.any():
        return ".", none
    points, commas = parsed.votes()
    mark = "." if points >= commas else ","
    if points and commas:
        return (told, none) if told else (mark, doubtful)
    if points or commas:
        # One slip, such as 12,34 among 1,234 and 5,678, must not divide the rest by a thousand.
        unusual = mark != (told or ("," if separator == ";" else ".")) and doubtful.sum() > points + commas
        return mark, doubtful if unusual and _proved(draft, at_least=2) != mark else none
    if not doubtful.any():
        return ".", none
    if known := _proved(draft, at_least=1) or told:
        return known, none
    with_comma = (parsed.source.matches(",") & doubtful).any()
    if with_comma and separator != ";" and revised() and _days_lead(draft) and is_timed(draft.section.body):
        return ".", doubtful  # an interval's kWh are written to three places
    # Programs separate with semicolons where the comma is the decimal mark. Short tons mean North America.
    if separator == "," or (separator != ";" and (draft.options.ton == "short_ton" or not (with_comma or separator))):
        return ".", none
    if separator == ";" and revised() and (parsed.source.matches(",") >= doubtful).all() and _days_lead(draft):
        return ",", none
    return ".", doubtful


def _days_lead(draft: Draft) -> bool:
    """As they do in the countries that write a decimal comma."""
    dates = (draft.section.body.columns[at] for at in draft.section.layout.columns_of("date"))
    return any(cells.matches(r"^((1[3-9]|[23]\d)[-/]\d\d?[-/]|\d\d?\.\d\d?\.)\d{4}").any() for cells in dates)


def _proved(draft: Draft, at_least: int) -> str | None:
    """The mark that the table's numbers prove, costs included."""
    layout, votes = draft.section.layout, np.zeros(2, int)
    for at, column in enumerate(draft.section.body.columns):
        named = revised() and draft.section.body.separator == ";" and re.search("(?i)cost|price", layout.headers[at])
        is_money = layout.meanings[at] is None and (named or column.matches(_CURRENCY).any())
        if at in layout.columns_of("number") or is_money:
            votes += figures(column.replace(_CURRENCY, "")).votes()
    return None if votes.all() or votes.max() < at_least else ".,"[int(votes.argmax())]
