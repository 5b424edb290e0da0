"""Columns that no field took. Most are harmless; one that may hold a material or a quantity must be answered for."""

import re
from difflib import SequenceMatcher

import numpy as np

from readers.cells.column import Column, Mask
from readers.questions.columns import about_column, leave_unread, mapping, what_column, which_column
from readers.questions.words import how_long, which_energy
from readers.tables.draft import Draft
from readers.tables.headers import (
    dimension,
    header_words,
    is_tariff_period,
    meaning_of,
    spellings_of,
    units_in,
)
from readers.tables.routes import groups, missing_distances, missing_legs
from readers.tables.wording import quoted
from schemas.project.reading import IGNORE
from schemas.questions import Answer, Question
from schemas.reading import Problem
from schemas.spellings import key
from schemas.spellings.edition import cached, edition, revised
from schemas.spellings.headers import BESIDE_THE_USE, HARMLESS, INGREDIENTS, MONEY_OR_EXPORT
from schemas.spellings.values import NO
from schemas.vocabulary import MATERIALS

NUMBER, NOT_ZERO = r"^[-+(]?[\d., ]*[1-9][\d., ]*\)?$", r"[^-0., ]"
_SETTINGS = {
    "distance": "give each job's and supplier's distance under [[reading.distances]]",
    "leg": "say where each material goes under [reading.legs], or set leg under [reading.constants.manifests]",
    "energy": "give the meter's energy under [reading.meters], or set energy under [reading.constants.utility_bills]",
    "start": "add a column with the days in each bill",
}


def unread_columns(draft: Draft) -> list[str]:
    layout, names = draft.section.layout, []
    for at, (header, cells) in enumerate(zip(layout.headers, draft.section.body.columns, strict=True)):
        if at in draft.used or at in draft.siblings or not (header or (cells.filled & ~draft.ragged).any()):
            continue
        names.append(header or f"column {at + 1}")
        if (target := dict(draft.options.columns).get(key(header), IGNORE)) != IGNORE and not layout.meanings[at]:
            draft.notes.append(f"{quoted(header)} is mapped to {quoted(target)}, which {draft.kind.name} records lack.")
        if at not in layout.dismissed and layout.meanings[at] is None and cells.filled.any():
            _question(draft, at, names[-1], cells)
    return names


@cached
def near_miss(header: str, kind: str) -> str | None:
    """The field whose name, or a spelling of it, the header is one slip from."""
    forms = {key(header), *("".join(rest) for _, rest in units_in(header)), key(re.sub(r"\(.*\)", "", header))}
    forms |= {form.rstrip("0123456789") for form in forms}
    scores = [
        (SequenceMatcher(None, form, spelling).ratio() + (sorted(form) == sorted(spelling)) / 5, field)
        for form in forms
        for spelling, field in spellings_of(kind).items()
        if form and abs(len(form) - len(spelling)) <= 2
    ]
    score, field = max(scores, default=(0, None))
    return field if score >= 0.84 else None


def _question(draft: Draft, at: int, name: str, cells: Column) -> None:
    header = draft.section.layout.headers[at]
    tokens, kind = header_words(header), draft.kind.name
    in_parts = any(is_tariff_period(amount.source.header) for amount in draft.amounts.get("quantity", ()))
    harmless = bool(HARMLESS.intersection(tokens) - ({"peak"} if in_parts else set()))
    if revised() and kind in ("utility_bills", "equipment_logs"):
        # "Net Gas (therms)" is not harmless for its "net".
        measured = kind == "utility_bills" and _names_an_energy(tokens) and not MONEY_OR_EXPORT.intersection(tokens)
        harmless = (harmless and not (measured and units_in(header))) or bool(BESIDE_THE_USE.intersection(tokens))
    miss = None if harmless else near_miss(header, kind)
    if miss and revised() and draft.fields[miss].type != "number" and _is_no_mass(header):
        miss = None  # "Run Hrs" is no run
    numeric = cells.matches(NUMBER).sum() * 2 >= cells.matches(NOT_ZERO).sum() > 0
    mend = f'Under [reading.columns], set {quoted(name)} to the field that it holds, or to "ignore".'
    if miss and (miss not in draft.given or (numeric and draft.fields[miss].unit)):
        if (
            not draft.fields[miss].needed(edition()) or miss in draft.given
        ):  # else the missing column's own finding says it
            message = f'Column {quoted(name)} was not read. Did you mean "{miss}"? {mend}'
            draft.fault(
                "unread_column", cells.filled, miss, message, waivable=True, question=what_column(draft, at, miss)
            )
    elif (voids := _void_marks(draft, tokens, cells)).any():
        message = f"Column {quoted(name)} may mark rows as void, and was not read, so they count. {mend}"
        edit = mapping(
            draft, at, "status" if cells.matches(r"(?i)void|cancel|reject|refus|return|wast|dump").any() else "void"
        )
        answers = [Answer("marks", "Yes: go by the marks", (), "manager", (edit,))] * ("status" in draft.fields)
        title = f"Do the marks under {quoted(name)} cancel their rows?"
        question = about_column(draft, at, title, *answers, leave_unread(draft, at, "No: they count"))
        draft.fault("unread_column", voids, None, message, waivable=True, question=question)
    elif numeric and not harmless:
        if _looks_measured(draft, header, tokens):
            message = f"Column {quoted(name)} looks like a material or a quantity, and was not read. {mend}"
            draft.fault("unread_column", cells.filled, None, message, waivable=True, question=what_column(draft, at))
        elif (kind == "production" and not (revised() and _is_no_mass(header))) or not header:
            message = f"Column {quoted(name)} holds numbers and was not read. {mend}"
            draft.problems.append(
                Problem("unread_column", "warn", message, row=draft.section.header_row, question=what_column(draft, at))
            )


def _names_an_energy(tokens: list[str]) -> bool:
    return any((meaning := meaning_of(word, "utility_bills")) and meaning.item for word in tokens)


def _is_no_mass(header: str) -> bool:
    return any(dimension(unit) in ("time", "temperature", "distance") for unit, _ in units_in(header))


def _void_marks(draft: Draft, tokens: list[str], cells: Column) -> Mask:
    undone = {"reversed", "replaced", "superseded", "deleted", "duplicate"} if revised() else set()
    if {"void", "voided", "cancelled", "canceled", "rejected", *undone}.intersection(tokens):
        return ~cells.test(lambda text: NO.fullmatch(" ".join(header_words(text))))
    marked = cells.matches(r"(?i)^\W*(void(ed)?|cancell?ed|rejected)\b")
    marked |= cells.matches("(?i)^deleted$") & revised()
    if "disposition" in draft.fields:
        marked = marked | cells.matches(r"(?i)\b(voided|rejected|refused|returned|wasted|dumped)\b")
        marked |= cells.matches(r"(?i)\b(void|cancell?ed|duplicate|test.(ticket|load|print)|in error|reversed)\b")
        marked &= ~draft.word("disposition").filled & (np.nan_to_num(draft.value("waste")) == 0)
    return marked


def _looks_measured(draft: Draft, header: str, tokens: list[str]) -> bool:
    dimensions = {dimension(unit) for unit, _ in units_in(header)}
    if draft.kind.name == "production":
        named = any((meaning := meaning_of(word, "production")) and meaning.field in MATERIALS for word in tokens)
        return named or bool(INGREDIENTS.intersection(tokens) or dimensions & {"mass", "volume", "energy"})
    if draft.kind.name == "utility_bills":
        return _names_an_energy(tokens) or "oil" in tokens or bool(dimensions & {"volume", "energy"})
    if draft.kind.name == "equipment_logs":
        return draft.section.body.by_machine or (
            "time" in dimensions and (revised() or not {"hours", "labor_hours"} & draft.given)
        )
    return False


def report_missing(draft: Draft, unread: list[str]) -> None:
    for field in draft.kind.fields:
        if not field.needed(edition()) or field.type == "unit" or field.name in draft.given:
            continue
        empty = (
            ~draft.word(field.name).filled if field.type in ("text", "choice") else np.isnan(draft.value(field.name))
        )
        explained = draft.faulty(field.name) | (draft.faulty("end") if field.name == "start" else False)
        like = next((header for header in unread if near_miss(header, draft.kind.name) == field.name), None)
        if like:
            mend = f'Is it {quoted(like)}? If so, set {quoted(like)} = "{field.name}" under [reading.columns].'
        else:
            constant = f"set {field.name} under [reading.constants.{draft.kind.name}]"
            setting = _SETTINGS.get(field.name, constant if field.type == "choice" or field.name == "type" else "")
            mend = "Add one, or name the column that holds it under [reading.columns]"
            mend += f", or {setting}." if setting else "."
        where, message = empty & ~explained, f"There is no {field.name} column. {mend}"
        if not where.any():
            continue
        for rows, about, question in _by_answer(draft, field.name, where) if revised() and not like else ():
            draft.fault("missing_column", rows, field.name, message + about, question=question)
            where = where & ~rows
        dated = draft.kind.name == "utility_bills" and bool({"day", "start", "end"} & draft.given)
        name = (
            "day" if draft.kind.name == "utility_bills" and field.type == "date" and not (dated or like) else field.name
        )
        draft.fault("missing_column", where, field.name, message, question=which_column(draft, name, unread, like))


def _by_answer(draft: Draft, name: str, where: Mask) -> list[tuple[Mask, str, Question]]:
    if draft.kind.name == "manifests" and name in ("leg", "distance"):
        return (missing_legs if name == "leg" else missing_distances)(draft, where)
    if draft.kind.name == "utility_bills" and name == "start" and {"day", "end"} & draft.given:
        return [(where & ~np.isnan(draft.value("end")), "", how_long(draft.header_of("day") or draft.header_of("end")))]
    if name == "energy" and "meter" in draft.given:
        written = {meter.name: given for given, meter in draft.options.reading.meters.items()}
        return [
            (rows, f" This is for meter {quoted(meter)}.", which_energy(written.get(meter, meter)))
            for (meter,), rows in groups(where & draft.word("meter").filled, draft.word("meter"))
        ]
    return []
