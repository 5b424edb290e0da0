"""Rows of an original as its user would see them, with some marked."""

import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from readers import read_grids
from readers.cells.column import strings
from readers.formats import archive
from readers.formats.dispatch import is_markup
from readers.formats.text import decode
from readers.grid import Grid, Unreadable
from readers.limits import MAX_HEADER_ROW
from readers.options import options_for
from schemas.project import Project

_COLUMNS_SHOWN = 60
_CHARACTERS_SHOWN = 400


@dataclass(frozen=True)
class Line:
    row: int
    cells: list[str]
    is_marked: bool
    is_header: bool
    follows_gap: bool
    cell: int | None = None  # the marked one


@dataclass(frozen=True)
class Original:
    """One table of an uploaded file."""

    path: Path
    upload_name: str
    file: str  # the upload's name, or a member's
    sheet: str | None

    def lines(
        self, project: Project, marked: Collection[int], around: Iterable[int], reach: int, column: str | None = None
    ) -> list[Line]:
        """The header, and the lines within `reach` of each of the rows `around`. None, if it is not a table.

        `column` is the header under which each marked row's cell is marked.
        """
        grid = _grid(self, options_for(project, None, self.file).encoding)
        if grid is None or not len(grid):
            return []
        header = _header(grid)
        cell = _column(grid, header, column)
        centres = np.searchsorted(grid.rows, list(around)).clip(0, len(grid) - 1)
        near = {at for centre in centres for at in range(max(0, centre - reach), min(len(grid), centre + reach + 1))}
        shown = sorted(near if header is None else near | {header})
        return [
            Line(
                row := int(grid.rows[at]),
                [cell[:_CHARACTERS_SHOWN] for cell in grid.line(at)[:_COLUMNS_SHOWN]],
                is_marked=row in marked,
                is_header=at == header,
                follows_gap=at > before + 1,
                cell=cell if row in marked else None,
            )
            for before, at in zip([shown[0], *shown], shown, strict=False)
        ]

    def last_row(self, project: Project) -> int:
        grid = _grid(self, options_for(project, None, self.file).encoding)
        return int(grid.rows[-1]) if grid else 0


def _header(grid: Grid) -> int | None:
    """The first of the lines with the most cells of words."""
    if len(grid.columns) < 2:
        return None
    lines = range(min(len(grid), MAX_HEADER_ROW))
    return max(lines, key=lambda at: sum(bool(re.match(r"\W*[^\W\d]", cell)) for cell in grid.line(at)))


def _column(grid: Grid, header: int | None, name: str | None) -> int | None:
    """A header of two lines is read as one name, of which the lower line is the end."""
    if header is None or not name:
        return None
    cells = [" ".join(cell.split()) for cell in grid.line(header)]
    whole = [at for at, cell in enumerate(cells) if cell == " ".join(name.split())]
    parts = [at for at, cell in enumerate(cells) if cell and name.endswith(f" {cell}")]
    return whole[0] if whole else parts[0] if len(parts) == 1 else None


@lru_cache(maxsize=2)
def _grid(original: Original, encoding: str | None) -> Grid | None:
    try:
        member = original.file.removeprefix(original.upload_name).lstrip("/")
        grids = _grids(_member(original.path.read_bytes(), member), encoding)
        return next((grid for grid in grids if grid.sheet == original.sheet), None)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the run's own finding says why it cannot be read; a Rust panic is not an Exception
        return None


def _member(content: bytes, path: str) -> bytes:
    if not path:
        return content
    zipped = archive.open_archive(content, archive.Budget())
    for number, member in enumerate(sorted(zipped.infolist(), key=archive.label), 1):
        for name in (f"{archive.label(member)} ({number})", archive.label(member)):
            if not member.is_dir() and (path == name or path.startswith(f"{name}/")):
                return _member(archive.unpack(zipped, member), path[len(name) + 1 :])
    raise Unreadable("The ZIP has no such member.")


def _grids(content: bytes, encoding: str | None) -> list[Grid]:
    with suppress(Unreadable):
        if sheets := [grid for grid in read_grids(content, encoding) if grid.kind is None]:
            return sheets
    text = decode(content, encoding)[0]
    if not is_markup(text):
        return []
    # In a utility's or a fleet's feed, a record's row is the line where it opens.
    lines = [line[:_CHARACTERS_SHOWN] for line in re.split(r"\r\n|\r|\n", text)]
    return [Grid.of([strings(lines)], range(1, len(lines) + 1))]
