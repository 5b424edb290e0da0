"""What web portals often hand out under the name .xls: an HTML table, or an Excel 2003 XML spreadsheet."""

from collections.abc import Iterator
from html.parser import HTMLParser

from readers.formats.sheets import count_in, sheet_grid
from readers.formats.xml_tree import Node
from readers.grid import Grid, Unreadable, check_size


class _Rows(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[list[str]] = []
        self.cell: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.lines.append([])
            self.cell = None
        elif tag in ("td", "th") and self.lines:
            if count_in(dict(attrs).get("rowspan"), 1) > 1:
                raise Unreadable(
                    "This web page has cells that span rows. Open it in a spreadsheet, and save it as XLSX."
                )
            self.cell, span = len(self.lines[-1]), max(count_in(dict(attrs).get("colspan"), 1), 1)
            check_size(len(self.lines), self.cell + span)
            self.lines[-1] += [""] * span
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.cell = None

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.lines[-1][self.cell] += data


def read_html(text: str) -> Grid:
    """Rows are numbered as a spreadsheet would show them."""
    parser = _Rows()
    parser.feed(text)
    if not any(parser.lines):
        raise Unreadable("This is a web page with no table, perhaps a log-in page. Download the export again.")
    grid = sheet_grid("", parser.lines, range(1, len(parser.lines) + 1))
    grid.sheet = None
    return grid


def read_xml_spreadsheet(root: Node) -> Iterator[Grid]:
    for sheet in root.find("worksheet"):
        lines: list[list[object]] = []
        rows: list[int] = []
        for row in sheet.find("row"):
            rows.append(count_in(row.attributes.get("index"), rows[-1] + 1 if rows else 1))
            cells: list[object] = []
            lines.append(cells)
            for cell in row.find("cell"):
                at, merged = (
                    count_in(cell.attributes.get("index"), len(cells) + 1),
                    count_in(cell.attributes.get("mergeacross"), 0),
                )
                check_size(1, at + merged)
                cells += [""] * (at - 1 - len(cells)) + [_value(cell.child("data"))] + [""] * merged
        yield sheet_grid(sheet.attributes.get("name", ""), lines, rows)


def _value(data: Node | None) -> object:
    if data is None:
        return ""
    try:
        return float(data.text) if data.attributes.get("type") == "Number" else data.text
    except ValueError:
        return data.text
