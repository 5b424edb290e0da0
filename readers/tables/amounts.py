"""Number columns, as given: which column, which decimal mark, which unit."""

import re
from dataclasses import replace

import numpy as np

from readers.cells.column import Column, combinations
from readers.cells.numbers import figures
from readers.questions.columns import about_column, leave_unread, which_decimal_mark, which_of_two
from readers.tables.decimal_mark import decimal_mark
from readers.tables.draft import Amount, Draft, Source
from readers.tables.headers import MAPPED, dimension, is_tariff_period, own_unit, suits
from readers.tables.sources import cells_for
from readers.tables.wording import quoted
from schemas.fields import Field
from schemas.spellings.edition import revised
from schemas.spellings.units import TON, unit_named
from schemas.vocabulary import AGGREGATES

_DURATION = r"^\d+:[0-5]\d(:[0-5]\d)?$"


def read_amounts(draft: Draft) -> None:
    for field in draft.of_type("number"):
        sources = sorted(draft.candidates.get(field.name, ()), key=lambda source: _preference(draft, field, source))
        first = cells_for(draft, field.name, sources[0] if sources else None)
        if first.cells is draft.blank:
            continue
        amounts = draft.amounts[field.name] = [_amount(draft, field, first, report=True)]
        for other in sources[1:]:
            tariffs = is_tariff_period(first.header), is_tariff_period(other.header)
            if other.meaning.unit == "pct" != first.meaning.unit or tariffs == (False, True):
                continue
            if field.name == "net" and dimension(other.meaning.unit) == "volume" != dimension(first.meaning.unit):
                continue
            parts = other.meaning.rank == MAPPED or (
                field.name in AGGREGATES and other.meaning.unit == first.meaning.unit
            )
            if (parts or all(tariffs)) and _addable(field):
                amounts.append(_amount(draft, field, draft.use(other), report=True))
                draft.notes.append(f"{quoted(other.header)} is added to {quoted(first.header)}.")
            elif not _same_quantity(amounts[0], _amount(draft, field, other, report=False)):
                message = (
                    f"{quoted(first.header)} and {quoted(other.header)} could each be {field.name}, and they differ. "
                    f'The first was read. Under [reading.columns], set one to "ignore", or both to "{field.name}" '
                    "to add them."
                )
                question = which_of_two(draft, field.name, first, other, addable=_addable(field))
                draft.fault("ambiguous_column", draft.every, field.name, message, waivable=True, question=question)


def _addable(field: Field) -> bool:
    return field.unit not in (None, "mi", "C") or (field.name in ("hours", "labor_hours") and revised())


def _preference(draft: Draft, field: Field, source: Source) -> tuple[bool, bool, bool, int, bool]:
    """Of one quantity given twice: a known unit, therms before CCF, the better header, then pounds before tons."""
    unit = source.meaning.unit
    unitless = not unit and field.unit_field not in draft.words
    return unit == "pct", unitless, dimension(unit) == "volume", source.meaning.rank, unit == TON


def _same_quantity(one: Amount, other: Amount) -> bool:
    if (np.isnan(one.values) & (np.nan_to_num(other.values) != 0) & ~one.unreadable).any():
        return False
    both = ~np.isnan(one.values) & ~np.isnan(other.values)
    first, second = np.abs(one.values[both]), np.abs(other.values[both])
    units = one.source.meaning.unit, other.source.meaning.unit
    scale = first.sum() / second.sum() if units[0] != units[1] and second.sum() else 1.0
    return bool(np.abs(first - scale * second).sum() <= (0.001 if units[0] == units[1] else 0.05) * first.sum())


def _amount(draft: Draft, field: Field, source: Source, *, report: bool) -> Amount:
    cells = source.cells
    if own_unit(field) == "h" and (timed := cells.matches(_DURATION)).any():
        hours = cells.map(_decimal_hours)
        cells = cells.put(timed, Column(hours.values, hours.codes, np.ones(len(hours.values), bool)))
    parsed = figures(cells)
    mark, doubtful = decimal_mark(draft, parsed)
    values, unreadable = parsed.read(mark)
    units = (
        Column.constant(source.meaning.unit, len(cells)) if source.meaning.unit else draft.word(field.unit_field or "")
    )
    if source.meaning.unit and field.unit_field in draft.words and field.required and not _has_other_weights(draft):
        _check_agreement(draft, source, field)
    if "gal" in units.texts and revised() and "imperial" in " ".join(draft.section.titles).casefold():
        units = units.replace("^gal$", "imp_gal")
        draft.notes.append("Gallons are imperial, as the title says.")
    if parsed.units:
        own = parsed.units.map(lambda text: text and (unit_named(text) or "?"))
        fits = own.test(lambda unit: not unit or (unit != "?" and suits(draft.kind.name, field, unit)))
        pairs, groups = combinations(own, units)
        agrees = np.array([not (a and b) or _ton(draft, a) == _ton(draft, b) for a, b in pairs])[groups]
        unreadable = unreadable | ~fits | ~agrees
        units = units.or_else(own.put(~fits, ""))
    values = np.where(unreadable | doubtful, np.nan, values)
    if report:
        example = "12,5" if mark == "," else "12.5"
        cause = f"is not a number in the column's unit. Write a plain number, such as {example}."
        draft.bad_cells("unreadable_cell", source, unreadable, field.name, cause)
        if (doubtful := doubtful & ~unreadable).any():
            message = (
                f"{quoted(cells[int(np.argmax(doubtful))])} in column {quoted(source.header)} could be thousands or a "
                'decimal. Write the column one way, or set decimal_mark = "." or "," under [reading].'
            )
            marks = mark if sum(map(bool, parsed.votes())) == 1 else ".,"  # else the odd cell is to be corrected
            question = which_decimal_mark(draft, source.header, cells[int(np.argmax(doubtful))], marks)
            draft.fault("decimal_mark", doubtful, field.name, message, question=question)
        if mark == ",":
            draft.notes.append("Numbers have a decimal comma.")
        elif not parsed.plain:
            draft.note("Commas in numbers are read as thousands.", cells.matches(",") & ~np.isnan(values))
    return Amount(replace(source, cells=cells), values, unreadable | doubtful, mark, units)


def _has_other_weights(draft: Draft) -> bool:
    """Then the unit column may be theirs, and differ from the header of the net weight without fault."""
    return bool({"gross", "sold"} & draft.candidates.keys()) or len(draft.candidates.get("net", ())) > 1


def _ton(draft: Draft, unit: str) -> str:
    return (unit == TON and draft.options.ton) or unit


def _check_agreement(draft: Draft, source: Source, field: Field) -> None:
    stated = _ton(draft, source.meaning.unit or "")
    differs = draft.word(field.unit_field or "").test(lambda unit: unit and _ton(draft, unit) != stated)
    message = f"{quoted(source.header)} names one unit and the unit column another. The header's was used. Correct one."
    question = None
    if at := [at for at, name in draft.used.items() if name == field.unit_field]:
        answer = leave_unread(draft, at[0], "The header is right")
        question = about_column(draft, at[0], f"Is {quoted(source.header)} in the unit that its header names?", answer)
    draft.fault("ambiguous_unit", differs, field.name, message, waivable=True, question=question)


def _decimal_hours(text: str) -> str:
    if not re.fullmatch(_DURATION, text, re.ASCII):
        return text
    return repr(sum(float(part) / 60**place for place, part in enumerate(text.split(":"))))
