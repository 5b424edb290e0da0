"""A grid cut into tables, and each table's rows sorted into records, totals, headings and remarks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from readers.cells.column import Indexes, Mask
from readers.grid import Grid
from readers.options import Options
from readers.tables.header_rows import Header, Line, candidates, figures_in, find_header
from readers.tables.layout import Layout
from readers.tables.wording import quoted, rows_named
from schemas.reading import Problem
from schemas.spellings import by_key, key
from schemas.spellings.edition import revised
from schemas.spellings.values import VOID_HEADING

_TOTAL_WORD = r"(?i)\b((sub ?)?totals?|sum)\b"
_TOTAL_LABEL = re.compile(r"(?i)(.*\W)?(sub ?)?totals?\W*|\W*sum\W*|\W*(grand |sub ?)?totals?( for| of| by|:| -) .*")
_FOOTER = re.compile(
    r"(?i)#( |$)|\W*(page \d|printed|generated|exported|run (on|by|date)|end of|report (date|run)|averages?\b|avg\b|"
    r"(record|row|ticket|load) count|count\b|\d+ (records|rows|tickets)\b)"
)
_LABELS = by_key(
    {
        "meter": "meter no, meter id",
        "account": "account no, account id",
        "unit": "units, uom, unit of measure, weights in, all weights in",
        "energy": "resource, service, service type, fuel, fuel type, commodity",
        "plant": "plant name, plant no, plant id",
        "job": "job no, job id, job name",
        "supplier": "vendor",
        "material": "product, mix",
    }
)


@dataclass
class Section:
    layout: Layout
    header_row: int
    header_width: int
    body: Grid
    totals: Grid | None = None
    titles: list[str] = field(default_factory=list)
    facts: list[tuple[int, str, str]] = field(default_factory=list)  # from this row on, this field has this value
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def sections(grid: Grid, options: Options) -> Iterator[Section]:
    cells: Indexes = np.sum([column.filled for column in grid.columns], axis=0)
    start = int(np.argmax(cells > 0))
    inherited: list[tuple[int, str, str]] = []
    while start < len(grid) and (header := find_header(grid, start, options)):
        width = len(grid.columns) if grid.widths is None else int(grid.widths[header.first : header.last + 1].max())
        section = Section(header.layout, int(grid.rows[header.last]), width, grid, facts=inherited)
        if section.header_row > 1:
            section.notes.append(f"The header is on row {section.header_row}.")
        for at in range(start, header.first):
            _read_title(section, grid.line(at), int(grid.rows[at]))
        start = _sort_rows(section, grid, header, cells, options)
        last_row = section.body.rows[-1] if len(section.body) else 0
        inherited = [fact for fact in section.facts if fact[0] > last_row]
        yield section


def _facts(line: Line, row: int) -> list[tuple[int, str, str]]:
    """From "Meter No,123" or "Job: J1"."""
    cells = [cell for cell in line if cell]
    pairs = [(label, value) for label, _, value in (cell.partition(":") for cell in cells) if value.strip()]
    pairs += [(label, value) for label, value in pairwise(cells) if label.endswith(":") or len(cells) == 2]
    pairs += [cell.rpartition(" ")[::2] for cell in cells if "weights in " in cell.casefold()]
    return [(row, _LABELS[key(label)], value.strip()) for label, value in pairs if key(label) in _LABELS]


def _void_heading(line: Line, row: int) -> list[tuple[int, str, str]]:
    """Any other heading ends a list of voids."""
    text = " ".join(filter(None, line))
    return [(row, "void", text if VOID_HEADING.fullmatch(text) else "")] if revised() else []


def _read_title(section: Section, line: Line, row: int) -> None:
    section.titles.append(" ".join(filter(None, line)))
    section.facts += _facts(line, row) + [fact for fact in _void_heading(line, row) if fact[2]]
    headers = sum(map(bool, section.layout.headers))
    numbers = [line[at] for at in section.layout.columns_of("number")]
    if figures_in(tuple(numbers)) and 3 * sum(map(bool, line)) > 2 * headers and figures_in(line) > 1:
        message = f"Row {row} looks like a record but is above the header, so it was not read. Move it below."
        section.problems.append(Problem("row_above_header", "block", message, row=row, waivable=True))


def _date_columns(layout: Layout) -> list[int]:
    periods = [at for at, meaning in enumerate(layout.meanings) if meaning and meaning.field == "period"]
    return layout.columns_of("date") + periods


def _unusual(grid: Grid, layout: Layout, cells: Indexes) -> Mask:
    """The few rows that need a closer look."""
    dated = np.zeros(len(grid), bool)
    for at in _date_columns(layout) or layout.columns_of("number"):
        dated |= grid.columns[at].matches(r"\d")
    unusual: Mask = ~dated | (cells < min(4, np.median(cells)))
    unusual |= cells == 1
    for at in {0, *layout.columns_of("date", "text", "choice")}:
        unusual |= grid.columns[at].matches(_TOTAL_WORD)
    return unusual & (cells > 0)


def _sort_rows(section: Section, grid: Grid, header: Header, cells: Indexes, options: Options) -> int:
    """Fills in the section, and returns where the next one starts."""
    is_record = (cells > 0) & (np.arange(len(grid)) > header.last)
    header_lines = {grid.line(at) for at in range(header.first, header.last + 1)}
    sorts: dict[str, list[int]] = {}
    stop = len(grid)
    for at in (
        np.flatnonzero(is_record & _unusual(grid, header.layout, cells)).tolist()
        if not (grid.kind or options.typed)
        else ()
    ):
        line = grid.line(at)
        sort = "repeat" if line in header_lines else _sort(line, header.layout)
        if sort not in ("repeat", "total") and _starts_table(line, options):
            is_record[at:], stop = False, at
            break
        if sort == "heading":
            section.facts += _facts(line, int(grid.rows[at]))
        if sort in ("heading", "remark", "total"):
            section.facts += _void_heading(line, int(grid.rows[at]))
        if sort != "record":
            is_record[at] = False
            sorts.setdefault(sort, []).append(at)
    section.body = grid.take(np.flatnonzero(is_record))
    section.totals = grid.take(np.array(sorts["total"])) if "total" in sorts else None
    for sort, what in (("repeat", "the header again"), ("heading", "headings"), ("footer", "page or report details")):
        if sort in sorts:
            section.notes.append(f"Not records: {rows_named(grid.rows[sorts[sort]])} ({what}).")
    if remarks := [at for at in sorts.get("remark", ()) if " ".join(filter(None, grid.line(at))) not in section.titles]:
        text = quoted(" ".join(filter(None, grid.line(remarks[0]))))
        message = f"Text with no date or quantity was not read as a record: {text} ({rows_named(grid.rows[remarks])})."
        section.problems.append(Problem("text_row", "warn", message, row=int(grid.rows[remarks[0]])))
    return stop


def _starts_table(line: Line, options: Options) -> bool:
    found = [] if figures_in(line) else candidates(line, options)
    return bool(found) and len({meaning.field for meaning in found[0].meanings if meaning and not meaning.loose}) > 2


def _sort(line: Line, layout: Layout) -> str:
    cells = [cell for cell in line if cell]
    if not any(re.search(r"[^\W_]", cell) for cell in cells):
        return "footer"  # a ruled line
    named = {meaning.field: line[at] for at, meaning in enumerate(layout.meanings) if meaning}
    dates = [line[at] for at in _date_columns(layout)]
    dated = any(re.search(r"\d", cell) and not re.search(_TOTAL_WORD, cell) for cell in dates)
    numbers = figures_in(tuple(line[at] for at in layout.columns_of("number")))
    described = any(line[at] and not re.search(_TOTAL_WORD, line[at]) for at in layout.columns_of("choice"))
    if dates and not dated and not described and any(re.search(_TOTAL_WORD, cell) for cell in cells):
        return "total"
    # Beside a date, "Total" may be a supplier, and "Total Paving" a job.
    labels = [text for name, text in named.items() if name not in ("supplier", "distance_basis", "estimated", "void")]
    if any(map(_TOTAL_LABEL.fullmatch, labels)) or (_TOTAL_LABEL.fullmatch(line[0]) and not (described and dated)):
        return "total"
    if _FOOTER.match(cells[0]) and (len(cells) <= 3 or not dated) and not (dated and (numbers or described)):
        return "footer"
    if dates and len(cells) == 1 and len(re.findall(r"\b[^\W\d]{2,} ", cells[0])) > 2 and not _facts(line, 0):
        return "remark"
    if not numbers or cells[0].endswith(":"):
        if _facts(line, 0) and len(cells) <= 4 and dates and (len(cells) <= 2 or not dated):
            return "heading"
        worded = re.search(r"[ :]|^\D+$", cells[0]) and re.search(r"[^\W\d]{3}", cells[0])
        if dates and worded and len(cells) <= 3 and not any(re.search(r"\d", c) for c in dates if c != cells[0]):
            return "record" if dated and figures_in((cells[0][:1],)) else "remark"
    return "record"
