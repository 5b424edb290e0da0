"""Date columns. Whether days or months come first is decided once for the table."""

from dataclasses import replace

import numpy as np

from readers.cells.column import Column, Floats
from readers.cells.dates import FIRST_YEAR, LAST_YEAR, STAMP, readings, without_clock
from readers.questions.columns import which_date_order
from readers.tables.draft import Draft, Source
from readers.tables.sources import cells_for
from schemas.reading import Problem
from schemas.spellings.edition import revised

_ORDERS = {"mdy": "month first", "dmy": "day first"}
_SETTING = 'Set date_order = "mdy" or "dmy" in pavetrace.toml, or write dates as 2024-05-31.'


def read_dates(draft: Draft) -> None:
    sources = {}
    for field in draft.of_type("date"):
        candidates = [
            source
            for source in draft.candidates.get(field.name, ())
            if not source.meaning.loose or source.cells.matches(r"\d[-/.]\d+[-/.]\d").any()
        ]
        source = cells_for(draft, field.name, candidates[0] if candidates else None)
        if source.cells is not draft.blank:
            draft.words[field.name] = source.cells  # with its clock, for the kinds that want one
            cells = source.cells.replace(STAMP, r"\1") if revised() else source.cells
            sources[field.name] = replace(source, cells=without_clock(cells))
    order, doubt = _order(draft, list(sources.values()))
    for name, source in sources.items():
        mdy, dmy = _both_ways(source.cells)
        days = dmy if order == "dmy" else mdy
        unreadable = source.cells.filled & np.isnan(days if order else np.fmax(mdy, dmy))
        example = f"{_ORDERS[order]}, or as " if order else ""
        cause = f"is not a date from {FIRST_YEAR} to {LAST_YEAR}. Write it {example}2024-05-31."
        draft.bad_cells("unreadable_cell", source, unreadable, name, cause.replace("it 2024", "it as 2024"))
        if not order:
            open_to_doubt = source.cells.filled & ~unreadable & ((mdy != dmy) | source.cells.test(_year_may_lead))
            example = source.cells[int(np.argmax(open_to_doubt))]
            cause = doubt or f'such as "{example}" can be read in more than one order.'
            message = f'Dates in column "{source.header}" {cause} {_SETTING}'
            draft.fault("date_order", open_to_doubt, name, message, question=which_date_order(source.header, example))
            days = np.where(open_to_doubt, np.nan, days)
        if (shift := draft.section.body.serial_shift) and revised():
            days = days + shift * source.cells.matches(r"^\d{5}([.,]\d+)?$")
        draft.values[name] = days
        if draft.section.body.sheet is not None:
            _check_for_swaps(draft, source, days)


def _check_for_swaps(draft: Draft, source: Source, days: Floats) -> None:
    """A spreadsheet set to the other order swaps day and month where it can, and leaves the other dates as text."""
    converted = source.cells.matches(r"^\d{4}-\d\d-\d\d$")
    if not converted.any() or not source.cells.matches(r"^\d\d?[-/.]\d\d?[-/.]").any():
        return
    swapped = np.where(converted, _both_ways(source.cells.replace(r"^(\d{4})-(..)-(..)$", r"\1-\3-\2"))[0], days)
    known = ~np.isnan(days)
    if known.any() and np.ptp(swapped[known]) + 28 < np.ptp(days[known]):
        message = (
            f'Column "{source.header}" mixes dates with text, and the spreadsheet seems to have swapped day and '
            "month in the dates. Upload the export as it came, without saving it from a spreadsheet."
        )
        draft.fault("swapped_dates", converted, source.meaning.field, message, waivable=True)


def _proves_order(text: str) -> bool:
    mdy, dmy, year_may_lead = readings(text)
    return (mdy is None) != (dmy is None) and not year_may_lead


def _year_may_lead(text: str) -> bool:
    return readings(text).year_may_lead


def _both_ways(cells: Column) -> tuple[Floats, Floats]:
    both = np.array([readings(text)[:2] for text in cells.texts], np.float64).reshape(-1, 2)
    return both[cells.codes, 0], both[cells.codes, 1]


def _order(draft: Draft, sources: list[Source]) -> tuple[str | None, str | None]:
    """The order that the cells prove; else the header's; else the project's. Or why there is none."""
    proofs: dict[str, str] = {}
    matters = False
    for source in sources:
        for code, text in enumerate(source.cells.texts):
            mdy, dmy, year_may_lead = readings(text)
            matters = matters or mdy != dmy or year_may_lead
            if _proves_order(text) and (order := "dmy" if dmy else "mdy") not in proofs:
                proofs[order] = f'"{text}" on row {draft.rows[np.argmax(source.cells.codes == code)]}'
    if not matters:
        return None, None
    told = next(filter(None, (source.meaning.date_order for source in sources)), draft.options.date_order)
    if (
        revised()
        and len(sources) == 1
        and "days" not in draft.amounts
        and told
        and {*proofs, draft.options.date_order} <= {told, None}
    ):
        ordered = sources[0].cells.test(lambda text: len(set(readings(text)[:2])) > 1 or _year_may_lead(text))
        draft.note(f"Dates are {_ORDERS[told]}, as the header or date_order says.", ordered)
        return told, None
    if len(proofs) == 1:
        ((order, proof),) = proofs.items()
        if revised():
            draft.note(f"Dates are {_ORDERS[order]}, as a day above 12 shows.", draft.every)
            draft.needs.append(np.any([source.cells.test(_proves_order) for source in sources], 0))
        else:
            draft.notes.append(f"Dates are {_ORDERS[order]}, as {proof} shows.")
        if draft.options.date_order not in (None, order):
            message = f"Dates were read {_ORDERS[order]}, against date_order, because of {proof}. Check that date."
            draft.problems.append(Problem("date_order", "warn", message, row=draft.section.header_row))
        return order, None
    if not proofs and (fitted := _order_that_fits(draft, {source.meaning.field: source.cells for source in sources})):
        draft.notes.append(f"Dates are {_ORDERS[fitted]}: only so do the bills follow one another.")
        return fitted, None
    if told:
        draft.notes.append(f"Dates are {_ORDERS[told]}, as the header or date_order says.")
        return told, None
    return None, f"are in two orders: {proofs['mdy']} and {proofs['dmy']}." if proofs else None


def _order_that_fits(draft: Draft, columns: dict[str, Column]) -> str | None:
    """A meter that is read early each month never shows a day above 12. But each bill starts where another ends."""
    ends = columns.get("end") or columns.get("day")
    if ends is None or not ("start" in columns or "days" in draft.amounts):
        return None
    links = []
    for side, end in enumerate(_both_ways(ends)):
        start = _both_ways(columns["start"])[side] if "start" in columns else end - draft.amounts["days"][0].values + 1
        follows = np.isin(start, end) | np.isin(start - 1, end)
        links.append(0 if (end < start).any() else int((follows & (start < end)).sum()))
    best = int(np.argmax(links))
    return list(_ORDERS)[best] if links[best] >= max(2, len(draft.rows) / 2, 4 * links[1 - best]) else None
