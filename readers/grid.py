"""What every format is turned into: rows and columns of text, with the row numbers that the user sees."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers import limits
from readers.cells.column import Column, Indexes, Mask, strings
from schemas.questions import Question
from schemas.reading import Problem

_DAY = r"^(\d+[-/.]\w+[-/.]\d|$)"
CUT_SHORT = -1  # the width of a last line that ends inside quotes


class Unreadable(Exception):
    """A file or a table from which no record can be taken. The message gives the cause and the mend."""

    def __init__(
        self,
        message: str,
        row: int | None = None,
        *,
        rule: str = "unreadable_file",
        kind: str | None = None,
        question: Question | None = None,
    ) -> None:
        super().__init__(message)
        self.problem = Problem(rule, "block", message, row=row, question=question)
        self.kind = kind


def past_limit(what: str, limit: int, unit: str, row: int | None = None) -> Unreadable:
    size = f"{limit // 2**20:,} MiB" if unit == "bytes" else f"{limit:,} {unit}"
    message = f"{what} is past the limit of {size}. Split the export, or leave out what is not records."
    return Unreadable(message, row, rule="past_limit")


def check_size(rows: int, columns: int) -> None:
    if columns > limits.MAX_COLUMNS:
        raise past_limit("The table", limits.MAX_COLUMNS, "columns")
    if rows * columns > limits.MAX_SHEET_CELLS:
        raise past_limit("The table", limits.MAX_SHEET_CELLS, "cells")


@dataclass
class Grid:
    columns: list[Column]
    rows: Indexes
    sheet: str | None = None
    separator: str | None = None
    widths: Indexes | None = None  # cells on each line of a text file, where lines differ
    kind: str | None = None  # set by a format that holds one kind, with canonical headers
    by_machine: bool = False  # it had a column for each machine
    serial_shift: int = 0  # days to add to a date's serial number, in a workbook that counts from 1904
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @classmethod
    def of(cls, cells: Sequence[pa.Array], rows: Sequence[int] | Indexes, typed: Sequence[Mask] = ()) -> Self:
        for array in cells:
            if array.nbytes > limits.MAX_CELL_CHARACTERS and (row := _long_cell(array)) is not None:
                raise past_limit("A cell", limits.MAX_CELL_CHARACTERS, "characters", int(rows[row]))
        columns = [Column.of(array, typed[index] if typed else None) for index, array in enumerate(cells)]
        return cls(columns, np.asarray(rows, np.intp))

    @classmethod
    def of_records(cls, kind: str, header: Sequence[str], records: Sequence[tuple[int, Sequence[str]]]) -> Self:
        """From (row, cells) pairs that a format reader has put in canonical words."""
        lines = [header, *(cells for _, cells in records)]
        rows = [1, *(row for row, _ in records)]
        cells = [strings(column) for column in zip(*lines, strict=True)]
        return replace(cls.of(cells, rows, [np.ones(len(rows), bool)] * len(header)), kind=kind)

    def __len__(self) -> int:
        return len(self.rows)

    def line(self, index: int) -> tuple[str, ...]:
        return tuple(column[index] for column in self.columns)

    def take(self, indexes: Indexes) -> Self:
        widths = None if self.widths is None else self.widths[indexes]
        columns = [column.take(indexes) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[indexes], widths=widths)


def _long_cell(cells: pa.Array) -> int | None:
    if (pc.max(pc.binary_length(cells)).as_py() or 0) <= limits.MAX_CELL_CHARACTERS:  # far quicker than counting
        return None
    long = np.flatnonzero(pc.utf8_length(cells).to_numpy(zero_copy_only=False) > limits.MAX_CELL_CHARACTERS)
    return int(long[0]) if len(long) else None


def is_timed(grid: Grid) -> bool:
    """Whether its rows are hours or less apart: it has many times of day, and few days."""
    days = max(
        (len(set(each.replace(r"[ T]\d\d?:.*", "").texts)) for each in grid.columns if each.matches(_DAY).all()),
        default=0,
    )
    return 0 < 2 * days < len(grid) and any(each.matches(r"\d:\d\d").any() for each in grid.columns)
