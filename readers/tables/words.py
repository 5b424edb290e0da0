"""Text, choices, units and flags."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from readers.cells.column import Column, Floats
from readers.questions.columns import about_column, leave_unread, which_of_two
from readers.questions.words import what_mark, what_word
from readers.tables.draft import Draft, Source
from readers.tables.sources import cells_for
from readers.tables.wording import quoted, unknown_word
from schemas.fields import Field
from schemas.project.reading import IGNORE
from schemas.reading import Problem
from schemas.spellings import key, words
from schemas.spellings.edition import revised
from schemas.spellings.units import unit_named
from schemas.spellings.values import CANCELLED_SALE, FLAG_SPELLINGS, NO, REJECTED, YES, word_among

_NUMBERED = ("ticket", "invoice", "meter", "equipment_id", "batch", "run")
_FORMATTED = r"^[1-9]\d{0,2}([, ]\d{3})+$|^\d\.\d+[eE]\+\d+$"
_WORDS_ASKED = 50
_REJECTED = 0.5  # among void marks: above a good load, below a voided one


def read_words(draft: Draft) -> None:
    for field in draft.of_type("text", "choice", "unit"):
        if field.name in ("disposition", "status"):  # read with the void marks
            continue
        translate = _translator(draft, field)
        source = cells_for(draft, field.name, _best(draft, field, translate))
        cells = source.cells
        if cells is not draft.blank and field.name in _NUMBERED:
            cells = _identifiers(draft, source)
        cells = _from_headings(draft, field, cells, translate)
        if cells is not draft.blank:
            draft.words[field.name] = cells.map(translate) if translate else cells
    for field in draft.of_type("flag"):
        draft.values[field.name] = _flags(draft, field)
    _apply_meters(draft)
    for name in (draft.kind.item, "energy"):
        if name in draft.words:
            ignored = draft.words[name].test(lambda word: word == IGNORE)
            draft.leave_out(ignored, "the project file says to ignore them")
    _fill_plant(draft)


def report_unknown_words(draft: Draft) -> None:
    """As the column checks will, so that each has its question."""
    for field in draft.of_type("choice"):
        cells = draft.word(field.name)
        for word in sorted(set(cells.texts) - {"", *field.choices})[:_WORDS_ASKED]:
            where, question = cells.test(word.__eq__), what_word(draft, field.name, word)
            only_warns = draft.severity(field.name) == "warn"
            draft.fault(
                "unknown_word", where, field.name, unknown_word(field, word), waivable=only_warns, question=question
            )


def _own_words(draft: Draft, field: Field) -> dict[str, str]:
    reading = draft.options.reading
    tables = [reading.materials, reading.mixes] if field.name in ("material", "mix", "item") else []
    if field.name == "plant":
        tables = [{plant: plant for plant in draft.options.plants}]
    return {
        _folded(text): word for table in (*tables, reading.values.get(field.name, {})) for text, word in table.items()
    }


def _folded(text: str) -> str:
    """A site's codes may differ only in punctuation (9.5 and 95), so only case and spacing are set aside."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _translator(draft: Draft, field: Field) -> Callable[[str], str] | None:
    own = _own_words(draft, field)
    if field.type == "text" and not own:
        return None

    def translate(text: str) -> str:
        text = own.get(_folded(text), text) if own else text
        if field.type == "choice" and text:
            return word_among(text, field.choices) or text
        return (field.type == "unit" and text and unit_named(text)) or text

    return translate


def _recognised(draft: Draft, field: Field, cells: Column, translate: Callable[[str], str] | None) -> int:
    known = draft.options.plants if field.name == "plant" else (*field.choices, IGNORE)
    return int(cells.test(lambda text: translate and translate(text) in known).sum())


def _best(draft: Draft, field: Field, translate: Callable[[str], str] | None) -> Source | None:
    """Of a code and its description, the column in which more is recognised; otherwise the better header."""
    sources = draft.candidates.get(field.name, [])
    if (field.type == "choice" or field.name == "plant") and (
        len(sources) > 1 or any(s.meaning.loose for s in sources)
    ):
        counts = [_recognised(draft, field, source.cells, translate) for source in sources]
        # "Description" is all that some tickets say of their material; "Type" says nothing unless it is understood.
        usable = [
            (count, source)
            for count, source in zip(counts, sources, strict=True)
            if count or field.name in ("material", "mix") or not source.meaning.loose or key(source.header) == "product"
        ]
        sources = [source for _, source in sorted(usable, key=lambda pair: -pair[0])]
    for other in sources[1:]:
        if other.meaning.rank == sources[0].meaning.rank and key(other.header) == key(sources[0].header):
            differ = sources[0].cells.to_arrow().to_pylist() != other.cells.to_arrow().to_pylist()
            message = f"Two columns are headed {quoted(other.header)} and differ. Rename or remove one."
            question = which_of_two(draft, field.name, sources[0], other, addable=False)
            draft.fault("ambiguous_column", draft.every & differ, field.name, message, waivable=True, question=question)
    return sources[0] if sources else None


def _as_digits(text: str) -> str:
    """A number that a spreadsheet has formatted, with no digit lost: 40,812 or 4.0812E+04."""
    whole = re.fullmatch(r"(\d)\.(\d+)[eE]\+(\d\d?)", text, re.ASCII)
    return whole[1] + whole[2] if whole and len(whole[2]) == int(whole[3]) else re.sub("[, ]", "", text)


def _identifiers(draft: Draft, source: Source) -> Column:
    if (
        revised()
        and source.meaning.field in ("ticket", "invoice")
        and (formatted := source.cells.matches(_FORMATTED)).any()
    ):
        source = replace(source, cells=source.cells.put(formatted, source.cells.map(_as_digits)))
    if not source.cells.matches(r"^\d[\d.,]*(\.0+|[eE]\+\d+)$").any():
        return source.cells
    rounded = source.cells.matches(r"^\d[.,]\d{1,6}[eE]\+\d+$")
    cause = "has been rounded by a spreadsheet. Export the file again, and do not save it from the spreadsheet."
    draft.bad_cells("unreadable_cell", source, rounded, source.meaning.field, cause)
    return source.cells.put(rounded, "").replace(r"^(\d+)\.0$", r"\1")


def _from_headings(draft: Draft, field: Field, cells: Column, translate: Callable[[str], str] | None) -> Column:
    """A line such as "Meter No: 123" or "Job: J1" speaks for the rows below it, where no column does."""
    facts = draft.section.facts
    if not facts or cells.filled.any():
        return cells
    labels = {"meter": ("meter", "account"), "mix": ("material",)}.get(field.name, (field.name,))
    for label in labels:
        for row, _, text in (fact for fact in facts if fact[1] == label):
            said = Column.constant(text, len(draft.rows))
            if field.type == "unit":
                usable = unit_named(text) is not None
            elif field.type == "choice" or field.name == "plant":  # a title may say anything; a heading must count
                usable = row > draft.section.header_row or bool(_recognised(draft, field, said, translate))
            else:
                usable = not re.match(r"(?i)\W*(all|any|multiple|various)\b|\*$", text)
            if usable:
                cells = cells.put(draft.rows > row, said)
                draft.given.add(field.name)
                draft.notes.append(f"{field.name} is {quoted(text)} below row {row}, which says so.")
        if cells is not draft.blank:
            break
    return cells


def _flags(draft: Draft, field: Field) -> Floats:
    sets, clears = FLAG_SPELLINGS.get(field.name, (r"(?!)", r"(?!)"))
    if field.name == "void" and draft.kind.name == "utility_bills":  # where V is "validated"
        sets = CANCELLED_SALE
    own = _own_words(draft, field)
    has_fates = field.name == "void" and "disposition" in draft.fields

    def read(text: str, loose: bool) -> float | None:
        said = " ".join(words(own.get(_folded(text), text)))
        if has_fates and REJECTED.search(said) and not re.search(sets, REJECTED.sub("", said)):
            return _REJECTED
        if has_fates and said in ("used", "laid", "placed"):
            return 0.0
        if re.search(sets, said) or (YES.fullmatch(said) and (not loose or _folded(text) in own)) or text == "\u2713":
            return 1.0
        return 0.0 if loose or NO.fullmatch(said) or re.fullmatch(clears, said) else None

    flags = np.full(len(draft.rows), float(bool(field.default)))
    candidates: list[Source | None] = [*draft.candidates.get(field.name, ())]
    candidates += draft.candidates.get("disposition", ()) if has_fates else ()
    for status in draft.candidates.get("status", ()) if field.name == "void" else ():
        candidates.append(replace(status, meaning=replace(status.meaning, loose=True)))
    for candidate in candidates or [None]:
        source = cells_for(draft, field.name, candidate)
        if source.cells is not draft.blank:
            read_here = source.cells.numbers(partial(read, loose=source.meaning.loose))
            cause = (
                f'is neither yes nor no. Correct it, or add it under [reading.values.{field.name}] as "yes" or "no".'
            )
            draft.bad_cells(
                "unreadable_cell",
                source,
                np.isnan(read_here),
                field.name,
                cause,
                partial(what_mark, draft, field.name, source.header),
            )
            if has_fates and REJECTED.search(" ".join(words(source.header))) and "void" not in key(source.header):
                read_here = np.where(read_here == 1, _REJECTED, read_here)
            flags = np.maximum(flags, read_here)
    if has_fates and (flags == _REJECTED).any():
        draft.words["disposition"] = draft.blank.put(flags == _REJECTED, "rejected")
        for source in draft.candidates.get("disposition", ()):  # as the product itself writes a return
            returned = source.cells.matches("^returned$") & (flags == _REJECTED)
            draft.words["disposition"] = draft.word("disposition").put(returned, "returned")
    return np.where(flags == _REJECTED, 0.0, flags)


def _apply_meters(draft: Draft) -> None:
    if "meter" not in draft.words:
        return
    as_given = draft.words["meter"].map(_folded)
    for name, meter in draft.options.reading.meters.items():
        where = as_given.test(_folded(name).__eq__)
        unit = meter.unit and unit_named(meter.unit)
        for field, word in (("meter", meter.name), ("plant", meter.plant), ("energy", meter.energy), ("unit", unit)):
            if word and field in draft.fields:
                overrides = field == "meter" or word == IGNORE
                draft.words[field] = draft.word(field).put(where & (overrides | ~draft.word(field).filled), word)


def _fill_plant(draft: Draft) -> None:
    options = draft.options
    only = options.plants[0] if draft.kind.only_plant and len(options.plants) == 1 else None
    if "plant" in draft.fields:
        names = {_folded(plant): plant for plant in options.plants}
        sites = [source for source in draft.candidates.get("plant", ()) if "plant" not in draft.given]
        if revised() and re.search(r"(?i)\b(card|odometer|merchant)\b", " ".join(draft.section.layout.headers)):
            sites = []  # a fuel card's locations are filling stations
        if draft.kind.only_plant and (options.plant or only) and sites and len(set(sites[0].cells.texts) - {""}) > 1:
            message = (
                f"Column {quoted(sites[0].header)} names several sites, and all were taken as {options.plant or only}. "
                'Map them under [reading.values.plant], or set other sites\' meters to energy = "ignore".'
            )
            at = sites[0].index or 0
            title = f"Are all the sites under {quoted(sites[0].header)} part of {options.plant or only}?"
            question = about_column(draft, at, title, leave_unread(draft, at, "Yes"))
            draft.problems.append(
                Problem("several_sites", "warn", message, row=draft.section.header_row, question=question)
            )
        given = options.plant or "" if options.plant_by_row is None else options.plant_by_row.take(draft.rows)
        plants = draft.word("plant").or_else(given)
        plants = plants.or_else(only) if only else plants
        draft.words["plant"] = plants.map(lambda text: names.get(_folded(text), text))
