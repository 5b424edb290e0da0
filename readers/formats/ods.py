"""OpenDocument spreadsheets. Read from their XML, since calamine gives an error cell as a blank."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from datetime import timedelta

from readers.formats.sheets import UNCOMPUTED, count_in, fill_merged, percent, sheet_grid
from readers.formats.xml_tree import Node
from readers.grid import Grid, check_size


def read_ods(root: Node) -> Iterator[Grid]:
    from_1904 = any(node.attributes.get("date-value", "").startswith("1904") for node in root.find("null-date"))
    for table in root.find("table"):
        lines: list[list[object]] = []
        rows: list[int] = []
        merged: list[tuple[int, int, int]] = []  # first row, rows, column
        row = 1
        for element in table.find("table-row"):
            repeats = count_in(element.attributes.get("number-rows-repeated"), 1)
            cells, spans = _cells(element)
            if cells:
                check_size(len(lines) + repeats, len(cells))
                lines += [list(cells) for _ in range(repeats)]
                rows += range(row, row + repeats)
                merged += [(row, height, column) for column, height in spans.items()]
            row += repeats
        fill_merged(lines, ((bisect_left(rows, top), bisect_left(rows, top + n) - 1, at) for top, n, at in merged))
        yield sheet_grid(table.attributes.get("name", ""), lines, rows, from_1904=from_1904)


def _cells(row: Node) -> tuple[list[object], dict[int, int]]:
    """The row's values, and the heights of those that are merged downwards."""
    cells: list[object] = []
    spans = {}
    column = 0
    for element in row.children:
        repeats, value = count_in(element.attributes.get("number-columns-repeated"), 1), _value(element)
        if value != "":
            check_size(1, column + repeats)
            cells += [""] * (column - len(cells)) + [value] * repeats
            if "number-rows-spanned" in element.attributes:
                spans[column] = count_in(element.attributes["number-rows-spanned"], 1)
        column += repeats
    return cells, spans


def _value(cell: Node) -> object:
    given = cell.attributes
    paragraphs = [child.text for child in cell.children if child.name == "p"]
    if re.fullmatch(r"-?\d*\.?\d+([eE][-+]?\d+)?", given.get("value", "")) and given.get("value-type") != "error":
        number = float(given["value"])
        if re.fullmatch(r"0\d+", padded := "".join(paragraphs)) and float(padded) == number:
            return padded
        return percent(number) if given.get("value-type") == "percentage" else number
    if span := re.fullmatch(r"PT(\d{1,6})H(\d\d?)M(\d\d?)[\d.]*S", given.get("time-value", "")):
        return timedelta(hours=int(span[1]), minutes=int(span[2]), seconds=int(span[3]))
    shown = given.get("date-value") or given.get("boolean-value") or " ".join(paragraphs) or given.get("string-value")
    return shown or (UNCOMPUTED if "formula" in given and not paragraphs and "value-type" not in given else "")
