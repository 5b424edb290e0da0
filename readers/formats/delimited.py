"""CSV and its kin. Arrow parses the file; only lines of an unusual width, and multi-line cells, go through Python."""

import csv
import io
import re
from collections import Counter
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from readers import limits
from readers.cells.column import Indexes, strings
from readers.grid import CUT_SHORT, Grid, Unreadable, check_size, past_limit

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
# Otherwise Arrow starts a thread to watch for Ctrl-C on every read, which costs more than reading a month's tickets.
pa.enable_signal_handlers(False)
_Parsed = tuple[list[pa.Array], Indexes, Indexes]  # columns, line numbers, widths


def read_delimited(text: str) -> Grid:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.removesuffix("\x1a").removesuffix("\n") + "\n"  # DOS programs end a file with Ctrl-Z
    declared = re.match(r'"?sep=(.)"?[,;\t ]*(?=\n)', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    separator, width = _dialect(text, [declared[1]] if declared and declared[1] in SEPARATORS else list(SEPARATORS))
    check_size(1, width)
    columns, rows, widths = _parse_in_bulk(text, separator, width) or _parse_by_line(text, separator)
    _, opened, last_cell = text[text.rfind("\n", 0, -1) + 1 :].rpartition(f'{separator}"')
    if opened and '"' not in last_cell and text.count('"') % 2:
        widths[-1] = CUT_SHORT
    grid = Grid.of(columns, rows)
    grid.separator = separator
    grid.widths = widths if (widths != len(columns)).any() else None
    if separator != ",":
        grid.notes.append(f"Cells are separated by {SEPARATORS[separator]}.")
    return grid


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _dialect(text: str, separators: list[str]) -> tuple[str, int]:
    """The separator that gives the most lines one width, and that width. A header has no decimal commas."""
    lines = [line[:20_000] for line in islice(io.StringIO(text[:100_000]), limits.MAX_HEADER_ROW + 20)]
    scores = {}
    for separator in separators:
        widths = Counter(len(_split(line, separator)) for line in lines if separator in line)
        if widths:
            scores[separator, max(widths, key=lambda width: (widths[width] * width, width))] = max(
                count * (width - 1) for width, count in widths.items()
            )
    if len(scores) > 1:
        wordy = {
            (separator, width): max(_words_on(_split(line, separator)) for line in lines) for separator, width in scores
        }
        scores = {
            dialect: score for dialect, score in scores.items() if 2 * wordy[dialect] > max(wordy.values())
        } or scores
    return max(scores, key=lambda dialect: scores[dialect], default=(separators[0], 1))


def _words_on(cells: list[str]) -> int:
    return sum(cell.strip()[:1].isalpha() for cell in cells)


def _parse_in_bulk(text: str, separator: str, width: int) -> _Parsed | None:
    """None where a record is not exactly one line."""
    if f'{separator} "' in text:
        return None
    odd: list[tuple[int, str]] = []

    def set_aside(row: Any) -> str:
        odd.append((row.number, row.text))
        return "skip"

    names = [str(index) for index in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(text.encode()),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=2**24),
            arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False, invalid_row_handler=set_aside),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    count = text.count("\n")
    if table.num_rows + len(odd) != count:
        return None
    columns = [column.combine_chunks() for column in table.columns]
    rows, widths = np.arange(1, count + 1), np.full(count, width)
    if not odd:
        return columns, rows, widths
    at = np.array([number - 1 for number, _ in odd])
    if any(len(line) > csv.field_size_limit() for _, line in odd):
        return None
    cells = [_split(line, separator) for _, line in odd]
    widths[at] = [len(line) for line in cells]
    check_size(count, int(widths.max()))
    order = pa.array(np.argsort(np.append(np.delete(rows, at), rows[at])))
    merged = [
        pa.concat_arrays(
            [pa.nulls(table.num_rows, pa.string()) if usual is None else usual, strings(extra or [""] * len(odd))]
        )
        for usual, extra in zip_longest(columns, zip_longest(*cells))
    ]
    return [column.take(order) for column in merged], rows, widths


def _parse_by_line(text: str, separator: str) -> _Parsed:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    records: list[list[str]] = []
    rows = [1]
    try:
        for cells in reader:
            if reader.line_num > rows[-1] and _swallows_rows(cells, separator, records):
                raise _open_quote(rows[-1])
            records.append(cells)
            rows.append(reader.line_num + 1)
    except csv.Error:
        if reader.line_num > rows[-1]:
            raise _open_quote(rows[-1]) from None
        raise past_limit("A cell", limits.MAX_CELL_CHARACTERS, "characters", rows[-1]) from None
    widths = np.array([len(cells) for cells in records])
    check_size(len(records), int(widths.max()))
    return [strings(column) for column in zip_longest(*records)], np.array(rows[:-1]), widths


def _swallows_rows(cells: list[str], separator: str, earlier: list[list[str]]) -> bool:
    """A multi-line cell with a row's worth of separators is rows caught between stray quotes."""
    width = max(map(len, earlier[-3:]), default=len(cells))
    return any("\n" in cell and cell.count(separator) >= max(width - 1, 2) for cell in cells)


def _open_quote(line: int) -> Unreadable:
    return Unreadable(
        f'A quotation mark (") opens on line {line} and does not close there, so the lines after it run into one cell. '
        "Remove it, or close it.",
        line,
    )
