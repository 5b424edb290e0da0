"""Whether a table of several files' lines was read as each file would have been alone.

Most of the reader works row by row. This lists each place where it looks at a whole column, and keeps to the cases in
which any subset of the rows would lead to the same choice.
"""

import re
from collections import Counter

import numpy as np

from readers.cells.column import Mask
from readers.tables.draft import Draft
from readers.tables.header_rows import candidates
from readers.tables.marks import may_be_asked
from readers.tables.series import LONGEST_SHIFT_H
from readers.tables.shortfalls import less_than_the_load, money_in
from readers.tables.unread import NOT_ZERO, NUMBER
from schemas.reading import Separable


def separable(draft: Draft) -> Separable | None:
    layout, body = draft.section.layout, draft.section.body
    if body.widths is not None or draft.options.decimal_mark == "," or not _kind_is_plain(draft):
        return None
    alone: Mask = np.sum([column.filled for column in body.columns], 0) < 4
    needs = list(draft.needs)
    rivals = Counter(meaning.field for meaning in layout.meanings if meaning)
    for at, (meaning, cells) in enumerate(zip(layout.meanings, body.columns, strict=True)):
        if at not in draft.used and at not in layout.dismissed:
            numbers = cells.matches(NUMBER)
            alone |= cells.matches(r"\d,\d\d?$") | (numbers & (cells.matches(NOT_ZERO) > numbers).any())
            if draft.kind.name == "utility_bills" and not re.search(
                "(?i)cost|amount|charge|price|\\$", layout.headers[at]
            ):
                return None  # a time, a unit or a direction may be found in it
        elif at in draft.used and not (meaning and meaning.field in (draft.used[at], "mix_design")):
            return None
        alone |= may_be_asked(draft, at) | less_than_the_load(draft, at)
        if (money := money_in(draft, at)) is not None:
            alone |= money < 0
        if meaning and (rivals[meaning.field] > 1 or meaning.loose or meaning.field in ("unit", "mix_design")):
            field, sources = draft.fields[meaning.field], draft.candidates.get(meaning.field, [])
            needs += [cells.filled] * bool(cells.filled.any())
            if field.type == "number" and len(sources) > 1:
                return None
            if at in draft.used and field.type in ("choice", "text") and (field.choices or field.name == "plant"):
                known = draft.word(field.name).test((field.choices or draft.options.plants).__contains__)
                alone |= ~(known & cells.filled) | (sources[0].index != at)
    return Separable(alone | _by_kind(draft), needs, draft.noted_rows)


def _kind_is_plain(draft: Draft) -> bool:
    """With every item known, the cells can only bear out the likeliest kind."""
    best, *others = candidates(draft.section.layout.headers, draft.options)
    has_words = bool(draft.kind.item and draft.kind.field(draft.kind.item).choices)
    return best.kind == draft.kind.name and (not others or (has_words and best.score > others[0].score))


def _by_kind(draft: Draft) -> Mask:
    """The rows that are read in the light of their neighbours."""
    given, value = draft.candidates.keys(), draft.value
    if draft.kind.name == "manifests":
        if "sold" in given and given & {"net", "gross", "tare"}:
            return draft.every
        unlabelled = any(
            not draft.amounts[name][0].source.meaning.unit for name in ("gross", "tare", "net") if name in draft.amounts
        )
        agrees = np.abs(value("gross") - value("tare") - value("net")) < 0.005 * value("net")
        by_ratio = unlabelled and {"gross", "tare"} <= draft.amounts.keys()
        odd: Mask = ~agrees & by_ratio
        for amount in draft.amounts.get("net", ()):
            odd |= amount.values < 0
        return odd
    if draft.kind.name == "utility_bills":
        if "energy" not in given or "period" in draft.used.values() or given & {"time", "usual_days"}:
            return draft.every
        metered = draft.word("energy").matches("^(electricity|natural_gas)$")
        return (
            ~metered & ("invoice" not in given)
            | (metered & ~(value("end") - value("start") > 1))
            | (value("quantity") <= 0)
        )
    if draft.kind.name == "equipment_logs":
        return (value("hours") > LONGEST_SHIFT_H) | (not any(name.endswith("hours") for name in given))
    return ~draft.every
