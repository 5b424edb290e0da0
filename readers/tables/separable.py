"""Whether a table of several files' lines was read as each file would have been alone.

Most of the reader works row by row. This lists each place where it looks at a whole column, and keeps to the cases in
which any subset of the rows would lead to the same choice.
"""

from collections import Counter

import numpy as np

from readers.cells.column import Mask, combinations
from readers.tables.by_cells import amounts_in, names_a_time
from readers.tables.draft import Draft
from readers.tables.header_rows import candidates
from readers.tables.marks import may_be_asked, unusual
from readers.tables.series import LONGEST_SHIFT_H
from readers.tables.shortfalls import less_than_the_load, money_in
from readers.tables.unread import NOT_ZERO, NUMBER
from schemas.reading import Separable
from schemas.spellings.units import unit_named
from schemas.spellings.values import EXPORTED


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
            if draft.kind.name == "utility_bills":  # a time, a unit or a direction may be found in it
                alone |= cells.matches(EXPORTED) | cells.matches(r"^\d\d?:") | names_a_time(layout.headers[at])
                alone |= cells.test(unit_named)
        elif at in draft.used and not (meaning and meaning.field in (draft.used[at], "mix_design", "sold")):
            return None
        alone |= may_be_asked(draft, at) | less_than_the_load(draft, at)
        if (money := money_in(draft, at)) is not None:
            alone |= money < 0
        if meaning and (rivals[meaning.field] > 1 or meaning.loose or meaning.field in ("unit", "mix_design")):
            field, sources = draft.fields[meaning.field], draft.candidates.get(meaning.field, [])
            needs += [cells.filled] * bool(cells.filled.any())
            if field.type == "number" and len(sources) > 1 and (field.name != "net" or len(draft.amounts["net"]) > 1):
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


def _out_of_proportion(draft: Draft) -> Mask:
    """Where a load is weighed in pounds and billed in tons, the choice between them rests on their ratio."""
    sources = [*draft.candidates.get("net", ()), *draft.candidates.get("sold", ())]
    weights = [amounts_in(source.cells) for source in sources]
    if "sold" in draft.candidates and {"gross", "tare"} <= draft.amounts.keys():
        weights.append(draft.amounts["gross"][0].values - draft.amounts["tare"][0].values)
    if len(weights) < 2:
        return ~draft.every
    odd = unusual(draft.word("unit"))
    for other in weights[1:]:
        ratios = np.where((other > 0) & (weights[0] > 0), other / np.where(weights[0] > 0, weights[0], 1), 0)
        share = 0.0004 if abs(np.median(ratios) - 1) < 0.05 else 0.003  # tons are rounded
        odd |= (ratios == 0) | (np.abs(ratios - np.median(ratios)) > share * ratios)
    return odd


def _by_kind(draft: Draft) -> Mask:
    """The rows that are read in the light of their neighbours."""
    given, value = draft.candidates.keys(), draft.value
    if draft.kind.name == "manifests":
        unlabelled = any(
            not draft.amounts[name][0].source.meaning.unit for name in ("gross", "tare", "net") if name in draft.amounts
        )
        agrees = np.abs(value("gross") - value("tare") - value("net")) < 0.005 * value("net")
        by_ratio = unlabelled and {"gross", "tare"} <= draft.amounts.keys()
        odd: Mask = (~agrees & by_ratio) | _out_of_proportion(draft)
        for amount in draft.amounts.get("net", ()):
            odd |= amount.values < 0
        return odd
    if draft.kind.name == "utility_bills":
        if "energy" not in given or "period" in draft.used.values() or given & {"time", "usual_days"}:
            return draft.every
        metered = draft.word("energy").matches("^(electricity|natural_gas)$")
        bills = combinations(*map(draft.word, ("plant", "meter", "energy", "start", "end", "day")))[1]
        may_be_channels = (np.bincount(bills)[bills] > 1) & (len(draft.used) < len(draft.section.layout.headers))
        in_series = ~(value("end") - value("start") > 1) | may_be_channels
        return np.where(metered, in_series, "invoice" not in given) | (value("quantity") <= 0)
    if draft.kind.name == "equipment_logs":
        return (value("hours") > LONGEST_SHIFT_H) | (not any(name.endswith("hours") for name in given))
    return ~draft.every
