"""Where each field's cells come from; and lines with too many or too few cells, whose cells cannot be trusted."""

import re
from dataclasses import replace

import numpy as np

from readers.cells.column import Column, Mask
from readers.grid import CUT_SHORT
from readers.tables.draft import Draft, Source
from readers.tables.headers import INGREDIENT_FIELDS, MAPPED, Meaning
from readers.tables.sections import Section
from schemas.spellings.edition import revised

_NOT_GIVEN = r"(?i)^(n/a|not available|not applicable|null|[-\x{2013}\x{2014}]+)$"


def gather_sources(draft: Draft) -> None:
    section, layout = draft.section, draft.section.layout
    ragged = draft.ragged = _ragged(section)
    first_number = min(layout.columns_of("number"), default=1)
    width = sum(map(bool, layout.headers))
    message = (
        f"The line does not have the header's {width} cells, so its values may be in the wrong columns or cut short. "
        'Mend the line, and put quotes around any value that holds the separator, as in "1,234.5".'
    )
    numbers = [field for field in draft.kind.fields if field.type == "number"]
    emptied = next((field.name for field in numbers if field.required), None)
    draft.fault("ragged_row", ragged, emptied, message)
    for index, (header, meaning) in enumerate(zip(layout.headers, layout.meanings, strict=True)):
        if meaning is None:
            continue
        cells = section.body.columns[index]
        if index >= first_number:
            cells = cells.put(ragged, "")
        if draft.fields[meaning.field].type != "number":  # a quantity that is "n/a" is unknown, not none
            cells = cells.replace(_NOT_GIVEN, "")
        draft.candidates.setdefault(meaning.field, []).append(Source(header, cells, meaning, index))
    for name, sources in draft.candidates.items():
        mapped = [source for source in sources if source.meaning.rank == MAPPED]
        if name in (*INGREDIENT_FIELDS, "hours") and revised():  # mapping "RAP 2" must not lose "RAP"
            mapped = []
        ranked = sorted(mapped or sources, key=lambda source: source.meaning.rank)
        draft.candidates[name] = [source for source in ranked if source.cells.filled.any()] or ranked[:1]
    for design in draft.candidates.get("mix_design", ()):
        draft.candidates.setdefault("mix", []).append(replace(design, meaning=replace(design.meaning, field="mix")))


def _constant_text(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _with_constant(draft: Draft, name: str, source: Source) -> Source:
    """A constant from the project file fills blank cells."""
    constants = draft.options.constants(draft.kind.name)
    if name not in constants:
        return source
    value = constants[name]
    draft.given.add(name)
    draft.note(f"{name} is {_constant_text(value)} where the file gives none, as the project file says.", draft.every)
    constant = Column.constant(_constant_text(value), len(draft.rows), typed=isinstance(value, float))
    return replace(source, cells=source.cells.put(~source.cells.filled & ~draft.ragged, constant))


def cells_for(draft: Draft, name: str, source: Source | None) -> Source:
    return _with_constant(draft, name, draft.use(source) if source else Source(name, draft.blank, Meaning(name, 0)))


def _ragged(section: Section) -> Mask:
    body, layout = section.body, section.layout
    if body.widths is None or not len(body):
        return np.zeros(len(body), bool)
    widths = body.widths
    named = max(at for at, header in enumerate(layout.headers) if header or layout.meanings[at]) + 1
    ragged: Mask = widths == CUT_SHORT
    for width, count in zip(*np.unique(widths[~ragged], return_counts=True), strict=True):
        these = widths == width
        if width > section.header_width:  # harmless only as a separator that ends every line
            spills = any(column.filled[these].any() for column in body.columns[named:])
            ragged |= these & (spills or 2 * count <= len(body))
        elif width < named:
            absent = layout.meanings[width:named]
            unread = all(meaning is None or meaning.loose for meaning in absent)
            remarks = all(re.match("(?i)note|comment|remark", header) for header in layout.headers[width:named])
            alone_at_end = count == 1 and these[-1] and len(body) > 2
            harmless = unread and (count > 1 or remarks or len(body) == 1) and not alone_at_end
            ragged |= these & (not harmless)
    return ragged
