"""Blank upload templates, made from the record declarations: a CSV for each kind, and one workbook with drop-downs."""

import io
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

import xlsxwriter

from readers.cells.dates import FIRST_YEAR, LAST_YEAR
from readers.tables.unrecognised import TEMPLATE_GUIDE
from schemas.editions import EDITION
from schemas.fields import Field, Kind
from schemas.kinds import KINDS

WORKBOOK = "records.xlsx"
_LAST_ROW = 20_000
_LIST_CHARACTERS = 255  # Excel's limit on a drop-down list written in place
_GUIDE = (
    "Fill in the sheets that you need, and save the workbook in the project's inbox folder. Empty sheets are skipped.",
    "Columns with a dark header are needed. Click a cell to see what goes in it.",
    "You need not retype an export from a scale house or a utility: try it as it is with `pavetrace check`.",
)


def templates(plants: Sequence[str] = ()) -> dict[str, bytes]:
    """Each template by its file name. With `plants`, plant columns get a drop-down too."""
    texts = {f"{kind.name}.csv": ",".join(field.name for field in kind.fields) + "\r\n" for kind in KINDS.values()}
    return {WORKBOOK: _workbook(plants)} | {name: text.encode() for name, text in texts.items()}


def _workbook(plants: Sequence[str]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": TEMPLATE_GUIDE, "created": datetime(2000, 1, 1)})  # the same bytes every time
        _guide(book)
        for kind in KINDS.values():
            _sheet(book, kind, plants)
    return content.getvalue()


def _guide(book: Any) -> None:
    sheet = book.add_worksheet("How to fill in")
    bold = book.add_format({"bold": True})
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 20)
    sheet.set_column(1, 1, 105)
    sheet.write_string(0, 0, TEMPLATE_GUIDE, book.add_format({"bold": True, "font_size": 14}))
    sheet.write_column(2, 0, _GUIDE)
    for row, kind in enumerate(KINDS.values(), len(_GUIDE) + 3):
        sheet.write_url(row, 0, f"internal:'{kind.name}'!A2", bold, kind.name)
        sheet.write_string(row, 1, kind.description)


def _sheet(book: Any, kind: Kind, plants: Sequence[str]) -> None:
    sheet = book.add_worksheet(kind.name)
    sheet.freeze_panes(1, 0)
    needed = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1F3A4D"})
    optional = book.add_format({"bold": True, "bg_color": "#DDE5EB"})
    # Text format, so that a ticket keeps its leading zeros and job 24-05 does not become a date.
    formats = {"date": book.add_format({"num_format": "yyyy-mm-dd"}), "text": book.add_format({"num_format": "@"})}
    for column, field in enumerate(kind.fields):
        width = max(12, len(field.name) + 3, *(len(choice) + 3 for choice in field.choices))
        sheet.set_column(column, column, width, formats.get(field.type))
        sheet.write_string(0, column, field.name, needed if field.needed(EDITION) else optional)
        prompt = {"input_title": field.name[:32], "input_message": field.description[:255]}
        sheet.data_validation(1, column, _LAST_ROW, column, _validation(field, plants) | prompt)


def _validation(field: Field, plants: Sequence[str]) -> dict[str, Any]:
    choices = ("yes", "no") if field.type == "flag" else plants if field.name == "plant" else field.choices
    if choices and len(",".join(choices)) <= _LIST_CHARACTERS and not any(set(word) & set(',"') for word in choices):
        return {"validate": "list", "source": list(choices)}
    if field.type == "date":
        return {
            "validate": "date",
            "criteria": "between",
            "minimum": date(FIRST_YEAR, 1, 1),
            "maximum": date(LAST_YEAR, 12, 31),
        }
    if field.type == "number":
        lowest, highest = field.possible
        bounds = {"minimum": -1e11 if lowest is None else lowest, "maximum": 1e11 if highest is None else highest}
        return {"validate": "decimal", "criteria": "between", **bounds}
    return {"validate": "any"}
