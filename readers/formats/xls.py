"""Excel 97-2003 workbooks, through xlrd, which tells error cells from blank ones."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from readers.formats.sheets import fill_merged, sheet_grid, shown_as
from readers.grid import Grid, Unreadable


def read_xls(content: bytes) -> Iterator[Grid]:
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception:  # xlrd meets damage with errors of every sort
        raise Unreadable("The workbook is damaged or has a password. Open it and save it again without one.") from None
    for sheet in book.sheets():
        lines = [[_value(cell, book) for cell in line] for line in sheet.get_rows()]
        fill_merged(lines, ((top, below - 1, column) for top, below, column, _ in sheet.merged_cells))
        yield sheet_grid(sheet.name, lines, range(1, len(lines) + 1), bool(sheet.visibility), bool(book.datemode))


def _value(cell: Any, book: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
        if cell.value < 1000:  # a time of day, or a duration
            return timedelta(days=cell.value)
        return xlrd.xldate_as_datetime(cell.value, book.datemode).isoformat(" ").removesuffix(" 00:00:00")
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if style and (show := shown_as(style.format_str or "")):
            return show(cell.value)
    return cell.value
