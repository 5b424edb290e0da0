"""A sheet or a file in which no header was found."""

import re

import numpy as np

from readers import limits
from readers.grid import Grid
from readers.options import Options
from readers.questions import which_kind
from readers.tables.header_rows import Line, figures_in
from readers.tables.headers import dimension, kinds, meaning_of, units_in
from readers.tables.unread import near_miss
from readers.tables.wording import quoted
from schemas.kinds import KINDS
from schemas.reading import Problem, ReadTable

_DATE = re.compile(r"\d+[-/. ]\w+[-/. ]\d|[A-Za-z]{3,9}[- ]\d+(, \d+)?$|\d{4}-\d\d$")
TEMPLATE_GUIDE = "Pavetrace upload templates"  # the first cell of the templates' own sheet of instructions


def unrecognised(grid: Grid, options: Options, *, beside_records: bool) -> ReadTable:
    """Rows of figures may be records, and so block. Notes and empty sheets cannot be."""
    table = ReadTable(options.file, grid.sheet, notes=list(grid.notes))
    filled = np.flatnonzero(np.any([column.filled for column in grid.columns], 0))
    lines = {int(grid.rows[at]): grid.line(at) for at in filled[: 3 * limits.MAX_HEADER_ROW]}
    if not lines or next(iter(lines.values()))[0] == TEMPLATE_GUIDE:
        table.notes.append("There are no records here.")
        return table
    rows_of_figures = [line for line in lines.values() if figures_in(line) and sum(map(bool, line)) > 1]
    wide = any(sum(map(bool, line)) > 2 for line in rows_of_figures)
    if not wide and len(rows_of_figures) < 4 and (grid.sheet or options.file.casefold().endswith((".txt", ".md"))):
        table.problems.append(Problem("nothing_read", "warn", "This looks like notes, so nothing was read from it."))
        return table
    row, headers = max(
        list(lines.items())[: limits.MAX_HEADER_ROW], key=lambda pair: sum(map(bool, pair[1])) - 2 * figures_in(pair[1])
    )
    table.ignored_columns = [header for header in headers if header]
    if beside_records and not _dated_quantities(headers, rows_of_figures):
        message = "The sheet has no headers of records, and no dated quantities, so nothing was read from it."
        table.problems.append(Problem("nothing_read", "warn", message, row=row))
        return table
    shown = ", ".join(map(quoted, table.ignored_columns[:8]))
    message = (
        f"No kind of record has headers like {shown}.{_hint(table.ignored_columns)} "
        "Use a template's headers, or name your own under [reading.columns]. If these are not records, "
        "set ignore = true in a [[reading.files]] rule."
    )
    question = which_kind(options.file, grid.sheet, headers)
    table.problems.append(Problem("unknown_kind", "block", message, row=row, waivable=True, question=question))
    return table


def _dated_quantities(headers: Line, lines: list[Line]) -> bool:
    """Records have a date near the left, or a unit in a header. A pivot table or a list of accounts has neither."""
    units = {dimension(unit) for header in headers[:100] for unit, _ in units_in(header[:120])}
    reach = len(headers) if units & {"mass", "volume", "energy", "time"} else 4
    return any(_DATE.match(cell) for line in lines for cell in line[:reach])


def _hint(headers: list[str]) -> str:
    def found(kind: str) -> dict[str, str]:
        named = {
            header: (m.field if (m := meaning_of(header, kind)) else near_miss(header[:60], kind))
            for header in headers[:40]
        }
        return {header: field for header, field in named.items() if field}

    kind = max(kinds(), key=lambda name: len(found(name)))
    if len(fields := found(kind)) < 2:
        return ""
    slips = [f' Is {quoted(header)} "{field}"?' for header, field in fields.items() if not meaning_of(header, kind)]
    needs = ", ".join(field.name for field in KINDS[kind].fields if field.required)
    return f" The nearest is {kind}, which needs {needs}.{''.join(slips)}"
