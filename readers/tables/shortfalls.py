"""Unread columns that may take something back: a weight smaller than the load's, or money refunded."""

import re

import numpy as np

from readers.cells.column import Floats, Mask
from readers.questions.columns import about_column, leave_unread, mapping
from readers.tables.by_cells import amounts_in
from readers.tables.draft import Draft
from readers.tables.headers import dimension, header_words, meaning_of, units_in
from readers.tables.wording import quoted
from schemas.questions import Answer
from schemas.spellings.headers import HARMLESS
from schemas.spellings.units import TON
from schemas.units import ratio
from schemas.vocabulary import MATERIALS, METERED

_PART = re.compile(r"\b(quantity|weight|wast|spoil|reject|return|refus|deduct|adjust|placed|laid|accepted|unused)")
_WHOLE = {"gross", "tare", "axle", "in", "out", "gvw", "capacity", "daily", "date", "total", "limit", "moisture"}
_MONEY = re.compile(r"\b(amount|amt|total|cost|value|extended|extension)\b")
_MOST_REFUNDS = 1000


def _is_unread(draft: Draft, at: int) -> bool:
    return draft.section.layout.meanings[at] is None and at not in (*draft.used, *draft.section.layout.dismissed)


def less_than_the_load(draft: Draft, at: int) -> Mask:
    """The loads of mix for which the column gives a smaller weight."""
    if "net" not in draft.amounts or not _is_unread(draft, at):
        return ~draft.every
    header = draft.section.layout.headers[at]
    tokens = header_words(header)
    unit = next((unit for unit, _ in units_in(header) if dimension(unit) == "mass"), None)
    ingredient = any((each := meaning_of(word, "production")) and each.field in MATERIALS for word in tokens)
    other = (HARMLESS - {"truck", "net", "amount"} | _WHOLE).intersection(tokens) or tokens[:1] == ["truck"]
    if ingredient or other or not (unit or _PART.search(" ".join(tokens))):
        return ~draft.every
    part, load = np.abs(amounts_in(draft.section.body.columns[at])), draft.amounts["net"][0].values
    if unit := (draft.options.ton if unit == TON else unit):
        part, load = part * ratio(unit, "t"), draft.value("net")
    nothing_laid = (part == 0) & bool(re.search("(?<!not )(placed|laid|accepted|pay)", " ".join(tokens)))
    smaller: Mask = ((part > 0) | nothing_laid) & (part < 0.995 * load) & ~draft.word("disposition").filled
    return smaller & ~draft.word("material").test(MATERIALS.__contains__)


def ask_about_shortfalls(draft: Draft) -> None:
    for at, header in enumerate(draft.section.layout.headers):
        if (rows := less_than_the_load(draft, at)).any():
            message = (
                f"Column {quoted(header)} is less than the load, and was not read, so the whole load counts. "
                'Under [reading.columns], set it to "waste", "laid" or "ignore".'
            )
            answers = (
                Answer("waste", "The part that was not laid", edits=(mapping(draft, at, "waste"),)),
                Answer("laid", "The part that was laid", edits=(mapping(draft, at, "laid"),)),
            )
            question = about_column(draft, at, f"What is {quoted(header)}?", *answers, leave_unread(draft, at))
            draft.fault("unread_column", rows, None, message, waivable=True, question=question)


def money_in(draft: Draft, at: int) -> Floats | None:
    """Only of a column in which some is given back."""
    cells = draft.section.body.columns[at]
    if not (_is_unread(draft, at) and _MONEY.search(" ".join(header_words(draft.section.layout.headers[at])))):
        return None
    return amounts_in(cells.replace(r" ?[$€£] ?", "")) if cells.matches(r"^[$€£]?[-(]|-$").any() else None


def read_refunds(draft: Draft) -> None:
    """Some ledgers reverse a sale's money and leave its quantity positive. Such a row is read as negative."""
    name = "net" if draft.kind.name == "manifests" else "quantity"
    sales = draft.kept & ~draft.word("energy").test(METERED.__contains__)
    for at in range(len(draft.section.body.columns)) if name in draft.amounts else ():
        if (money := money_in(draft, at)) is None:
            continue
        given, refunds = draft.value(name), ~draft.every
        for row in np.flatnonzero(sales & (money < 0) & (given > 0))[:_MOST_REFUNDS]:
            refunds[row] = (sales & (money == -money[row]) & (given == given[row])).any()
        draft.values[name] = np.where(refunds, -given, given)
        draft.amounts[name][0].values = np.where(refunds, -1, 1) * draft.amounts[name][0].values
        draft.note("A row that gives a sale's money back takes its quantity back too.", refunds)
