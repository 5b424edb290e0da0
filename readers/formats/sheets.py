"""What the spreadsheet formats share: typed cells to a grid."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import time, timedelta
from itertools import zip_longest
from typing import Any

import numpy as np

from readers.cells.column import strings
from readers.grid import Grid, check_size

DAYS_FROM_1900_TO_1904 = 1462
UNCOMPUTED = "(a formula with no saved result)"


def count_in(attribute: str | None, default: int) -> int:
    return int(attribute) if attribute and re.fullmatch("[0-9]{1,18}", attribute) else default


def shown_as(number_format: str) -> Callable[[float], str] | None:
    """For the two formats under which a cell shows something other than it holds: 63%, and ticket 000123."""
    if re.fullmatch("0{2,20}", number_format):
        return lambda value: f"{value:0{len(number_format)}.15g}"
    # A quoted or escaped sign is only a label: it does not multiply by 100.
    return percent if "%" in re.sub(r'"[^"]*"|\\.', "", number_format) else None


def fill_merged(lines: list[list[Any]], spans: Iterable[tuple[int, int, int]]) -> None:
    """A date or a job merged down several rows holds for each; a quantity does not. Spans are (top, bottom, column)."""
    for top, bottom, column in spans:
        value = lines[top][column] if top < len(lines) and column < len(lines[top]) else 0
        if not isinstance(value, float | int) and not re.fullmatch(r"[\d., ]+", str(value)):
            for line in lines[top + 1 : bottom + 1]:
                line += [""] * (column + 1 - len(line))
                line[column] = value


def percent(share: float) -> str:
    """A cell that shows 63% holds 0.63. A fourth decimal keeps 5.125 from looking like thousands."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{100 * share:.12g}") + "%"


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, time):
        return cell.isoformat("seconds")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if cell is None else str(cell)


def sheet_grid(
    name: str, lines: Sequence[Sequence[object]], rows: Sequence[int], hidden: bool = False, from_1904: bool = False
) -> Grid:
    check_size(len(lines), max(map(len, lines), default=0))
    columns = list(zip_longest(*lines))
    cells = [strings([cell if type(cell) is str else _text(cell) for cell in column]) for column in columns]
    grid = Grid.of(cells, rows, [np.array([type(cell) is float for cell in column]) for column in columns])
    grid.sheet, grid.serial_shift = name, DAYS_FROM_1900_TO_1904 * from_1904
    if hidden:
        grid.notes.append("The sheet is hidden.")
    return grid
