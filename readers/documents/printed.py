"""A ticket report printed to PDF, as the grid that its spreadsheet would have given."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, takewhile
from pathlib import Path

import numpy as np
import pyarrow as pa

from readers.cells.column import strings
from readers.documents.pages import Page, Word, read_pages
from readers.grid import Grid, Unreadable
from schemas.reading import Problem, ReadTable

Line = list[Word]
_CELL_GAP = 0.45  # in heights of the text: wider than a space
_LEAST_ROWS = 3
_PAGE = 10_000  # in a grid, row 20014 is line 14 of page 2
_TICKET = re.compile(r"\b(?:ticket|tkt|tckt|docket|slip|bol)")
_WEIGHT = re.compile(r"\b(?:net|nett|tons?|tonnes|weight|qty|quantity)\b")
_LIQUID = re.compile(r"\b(?:gal(?:lon)?s?|lit(?:er|re)s?|diesel|propane)\b")
_DATE = re.compile(r"\d[-/.]\d\d?[-/.]\d|\d[- ][A-Za-z]{3}[- ]\d|[A-Za-z]{3} \d\d?, \d")


def printed_grids(content: bytes, cache: Path | None = None) -> list[Grid]:
    """Nothing, unless the PDF's own text is a table of tickets. OCR is not trusted where no one confirms."""
    try:
        return grids_of(read_pages(content, "none", cache))
    except Unreadable:
        return []


def grids_of(pages: Sequence[Page]) -> list[Grid]:
    """Pages with one header are one grid, since totals and groups run on from page to page. See `by_page`."""
    if not any(_TICKET.search(word.text.lower()) for page in pages[:2] for word in page.words):
        return []
    lines = {page.number: _lines(page.words) for page in pages if not page.scanned}
    header: Line = []
    parts = []
    for number, own in lines.items():
        at, found = next(((at, found) for at in range(len(own)) if (found := _header(own, at))), (-1, []))
        header = found or header
        if header:
            parts.append((number, header, at + 1, own))
    rows = [line for _, header, start, own in parts for line in own[start:] if _is_record(line, header)]
    if len(rows) < _LEAST_ROWS or sum(bool(_LIQUID.search(_text(line).lower())) for line in rows) > len(rows) / 2:
        return []
    alike = groupby(parts, key=lambda part: _text(part[1]))
    grids = [_grid(_rows(*part) for part in group) for _, group in alike]
    if pictures := [str(page.number) for page in pages if page.scanned or (page.blank and not page.words)]:
        message = f"Page {', '.join(pictures)} is a picture, and was not read. If it has tickets, upload them apart."
        grids[0].problems.append(Problem("rows_left_out", "block", message, waivable=True))
    return grids


def _lines(words: Sequence[Word]) -> list[Line]:
    lines: list[Line] = []
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        if lines and (word.top + word.bottom - lines[-1][0].top - lines[-1][0].bottom) < 0.8 * (word.bottom - word.top):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]


def _text(line: Line) -> str:
    return " ".join(word.text for word in line)


def _cells(line: Line) -> Line:
    cells = line[:1]
    for word in line[1:]:
        last = cells[-1]
        space = 1.1 * (last.right - last.left) / len(last.text)  # as wide as a letter, in a typewriter's face
        if word.left - last.right < max(_CELL_GAP * (word.bottom - word.top), space if _is_even(line) else 0):
            cells[-1] = last._replace(text=f"{last.text} {word.text}", right=word.right)
        else:
            cells.append(word)
    return cells


def _is_even(line: Line) -> bool:
    widths = [(word.right - word.left) / len(word.text) for word in line]
    return max(widths) < 1.05 * min(widths)


def _header(lines: Sequence[Line], at: int) -> Line:
    """The header that ends on this line. It may take three."""
    if re.search(r"\d", _text(lines[at])) or (at + 1 < len(lines) and _continues(lines[at], lines[at + 1])):
        return []
    cells = _cells(lines[at])
    above = takewhile(lambda up: up >= 0 and _continues(lines[up], lines[up + 1]), (at - 1, at - 2))
    for upper in (cell for up in above for cell in _cells(lines[up])):
        under = [index for index, cell in enumerate(cells) if cell.left < upper.right and upper.left < cell.right]
        for index in under:
            cell = cells[index]
            cells[index] = cell._replace(text=f"{upper.text} {cell.text}")
        cells += [] if under else [upper]
    text = _text(cells).lower()
    is_header = len(cells) >= 4 and _TICKET.search(text) and _WEIGHT.search(text) and not _LIQUID.search(text)
    return sorted(cells, key=lambda cell: cell.left) if is_header else []


def _continues(upper: Line, lower: Line) -> bool:
    close = lower[0].top - upper[0].bottom < 0.4 * (upper[0].bottom - upper[0].top)
    return (
        close
        and not re.search(r"\d|--|==|__", _text(upper + lower))
        and max(len(_cells(upper)), len(_cells(lower))) > 3
        and len(_cells(upper)) > 1
    )


def _is_record(line: Line, header: Line) -> bool:
    return len(_cells(line)) > max(2, len(header) / 2) and bool(_DATE.search(_text(line)) or line[0].text.isdecimal())


def _edges(header: Line, records: Sequence[Line]) -> list[float]:
    """Between two headings, the middle of the widest strip that the fewest words cross."""
    words = [word for line in records for word in line]
    edges = []
    for one, other in pairwise(header):
        low, high = (one.left + one.right) / 2, (other.left + other.right) / 2
        near = [word for word in (*words, one, other) if word.right > low and word.left < high]
        stops = sorted({low, high, *(x for word in near for x in (word.left, word.right) if low < x < high)})
        strips = [
            (sum(word.left < (a + b) / 2 < word.right for word in near), a - b, (a + b) / 2) for a, b in pairwise(stops)
        ]
        edges.append(min(strips, default=(0, 0, low))[2])
    return edges


def _rows(number: int, header: Line, start: int, lines: Sequence[Line]) -> dict[int, list[str]]:
    """Of one page, the header first."""
    records = [line for line in lines[start:] if _is_record(line, header)]
    edges = _edges(header, records)
    rows = {start: [cell.text for cell in header]}
    for row, line in enumerate(lines[start : _PAGE - 1], start + 1):
        text = _text(line)
        if re.fullmatch(r"[-=_ ]+", text) or (line not in records and re.search(r"(?i)\bpage \d|\bprinted\b", text)):
            continue
        cells: list[Line] = [[] for _ in header]
        for word in line if records or "total" in text.lower() else ():
            cells[sum((word.left + word.right) / 2 > edge for edge in edges)].append(word)
        rows[row] = [_text(cell) for cell in cells]
    _join_wrapped(rows, lines, [row for row in rows if row > start and lines[row - 1] in records])
    return {number * _PAGE + row: cells for row, cells in rows.items() if any(cells)}


def _join_wrapped(rows: dict[int, list[str]], lines: Sequence[Line], records: Sequence[int]) -> None:
    """The further lines of a cell lie closer to their record than records do to each other."""

    def apart(one: int, other: int) -> float:
        return abs(lines[one - 1][0].top - lines[other - 1][0].top)

    pitch = min((apart(*pair) for pair in pairwise(records)), default=0)
    others = [row for row in list(rows)[1:] if row not in records and not rows[row][0]] if pitch else []
    for row in sorted(others, key=lambda row: min(apart(row, each) for each in records)):
        record = min(records, key=lambda each: apart(row, each))
        pairs = list(zip(rows[record], rows[row], strict=True))
        in_words = all(re.search("[A-Za-z]", own or more) for own, more in pairs if more)
        if in_words and apart(row, record) < 0.9 * pitch and "total" not in " ".join(rows[row]).lower():
            rows[record] = [" ".join(filter(None, pair if row > record else pair[::-1])) for pair in pairs]
            del rows[row]


def _grid(pages: Iterable[dict[int, list[str]]]) -> Grid:
    first, *later = (list(page.items()) for page in pages)
    rows = dict(first + [row for page in later for row in page[1:]])
    return Grid.of([strings(column) for column in zip(*rows.values(), strict=True)], list(rows))


def by_page(table: ReadTable) -> Iterator[ReadTable]:
    """A table for each page, so that a record's origin names its page. A row is a line of text, from the top."""
    rows = np.array([], int) if table.records is None else table.records["row"].to_numpy()
    numbers = np.unique(rows // _PAGE).tolist()
    for number in numbers or [None]:
        own = np.flatnonzero(rows // _PAGE == number)
        places = {int(old): new for new, old in enumerate(own)}
        part = replace(table, sheet=number and f"page {number}", problems=[], notes=list(map(_on_page, table.notes)))
        if table.records is not None:
            part.records = table.records.take(own).set_column(0, "row", pa.array(rows[own] % _PAGE, pa.int32()))
        for problem in table.problems:
            positions = tuple(places[old] for old in problem.positions if old in places)
            page, line = divmod(problem.row or 0, _PAGE)
            if positions or (not problem.positions and number == (page if page in numbers else [*numbers, None][0])):
                row = line if page == number else None
                part.problems.append(replace(problem, message=_on_page(problem.message), positions=positions, row=row))
        yield part


def _on_page(message: str) -> str:
    def placed(rows: re.Match[str]) -> str:
        return re.sub(r"(\d+)(\d{4})", lambda row: f"{int(row[2])} of page {row[1]}", rows[0])

    return re.sub(r"\b[Rr]ows? \d{5,}(?:(?:, | and | to )\d{5,})*", placed, message)
