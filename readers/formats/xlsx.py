"""Excel workbooks, through calamine.

Calamine gives an error cell or an uncomputed formula as a blank, and 63% as 0.63. Each would be a silent misread,
so such cells are first rewritten as the text that the user sees.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterator

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from readers.formats.archive import unpack
from readers.formats.sheets import UNCOMPUTED, fill_merged, sheet_grid, shown_as
from readers.formats.xml_tree import parse_xml
from readers.grid import Grid, Unreadable, check_size
from schemas.spellings.edition import revised

BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_CELL = rb"<(?P<ns>(?:\w+:)?)c (?P<attributes>%s[^<>]*(?<!/))>%s</(?P=ns)c>"
_UNCOMPUTED = re.compile(
    _CELL % (rb'(?![^<>]*t="str")', rb"<(?P=ns)f\b[^<]*(?:</(?P=ns)f>)?(?:<(?P=ns)v ?/>|<(?P=ns)v></(?P=ns)v>)?")
)
_ZERO = re.compile(
    _CELL
    % (rb'(?![^<>]*t="[sb])', rb"<(?P=ns)f\b[^<>]*>(?:(?P<formula>[^<]*)</(?P=ns)f>)?<(?P=ns)v>0(?:\.0+)?</(?P=ns)v>")
)
_RESULT = re.compile(rb"(f>|<(\w+:)?f [^<>]*/>)<(\w+:)?v>[-0.]*[1-9]")
_TO_COMPUTE = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcCompleted=["'](0|false)|calcMode=["']manual""")


def read_xlsx(archive: zipfile.ZipFile) -> Iterator[Grid]:
    parts = {member.filename: unpack(archive, member) for member in archive.infolist()}
    styles = _telling_styles(parts["xl/styles.xml"]) if "xl/styles.xml" in parts else {}
    book = parts["xl/workbook.xml"]
    computed = revised() and _was_computed(parts)
    for name, part in parts.items():
        if b"sheetData" in part:
            _check_extent(part)
            parts[name] = _as_shown(_without_placeholders(part, computed) if revised() else part, styles)
        elif name.casefold().endswith("sharedstrings.xml"):
            parts[name] = re.sub(rb'uniqueCount="\d+"', b"", part, count=1)  # memory is set aside by this figure
    yield from grids_of(parts, from_1904=bool(re.search(rb"""date1904=["'](1|true)""", book)))


def grids_of(parts: dict[str, bytes], *, from_1904: bool) -> Iterator[Grid]:
    rewritten = io.BytesIO()
    with zipfile.ZipFile(rewritten, "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, part)
    rewritten.seek(0)
    try:
        workbook = CalamineWorkbook.from_filelike(rewritten)
        for sheet in workbook.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                cells = workbook.get_sheet_by_name(sheet.name)
                lines = cells.to_python(skip_empty_area=False)
                fill_merged(lines, ((first[0], last[0], first[1]) for first, last in cells.merged_cell_ranges or ()))
                yield sheet_grid(
                    sheet.name, lines, range(1, len(lines) + 1), sheet.visible != SheetVisibleEnum.Visible, from_1904
                )
    except CalamineError as error:
        raise Unreadable(f"The workbook is damaged ({error}). Open it and save it again.") from None


def _check_extent(sheet: bytes) -> None:
    """One stray cell in a far corner would have calamine set aside memory for every cell up to it."""
    places = re.findall(rb"""c [^<>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>""", sheet)
    letters = max({letters.upper() for letters, _ in places}, key=lambda name: (len(name), name), default=b"")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:9])))
    rows = [row for _, row in places] or re.findall(rb"""row [^<>]*?\br=["'](\d{1,12})""", sheet)
    check_size(max(map(int, rows), default=0), max(columns, 1))


def _telling_styles(part: bytes) -> dict[int, Callable[[float], str]]:
    root = parse_xml(part)
    given = (node.attributes for node in root.find("numfmt"))
    formats = BUILT_IN_FORMATS | {each.get("numfmtid", ""): each.get("formatcode", "") for each in given}
    used = (node.attributes.get("numfmtid", "0") for group in root.find("cellxfs") for node in group.children)
    styles = {index: show for index, number in enumerate(used) if (show := shown_as(formats.get(number, "")))}
    fonts = (font.child("strike") for group in root.find("fonts") for font in group.children)
    struck = {str(at) for at, mark in enumerate(fonts) if mark and mark.attributes.get("val") not in ("0", "false")}
    for index, node in enumerate(node for group in root.find("cellxfs") for node in group.children):
        if revised() and node.attributes.get("fontid") in struck:
            styles[index] = "(struck out: {:.15g})".format
    return styles


def _was_computed(parts: dict[str, bytes]) -> bool:
    """It does not ask to be computed, and a spreadsheet has left a chain of formulas, its name or a result."""
    book = parts["xl/workbook.xml"]
    if b"calcPr" not in book or _TO_COMPUTE.search(book):
        return False
    signed = "xl/calcChain.xml" in parts or b"LibreOffice" in parts.get("docProps/app.xml", b"")
    return signed or any(_RESULT.search(part) for part in parts.values())


def _without_placeholders(sheet: bytes, computed: bool) -> bytes:
    """A program that writes formulas and cannot compute them saves 0 for each, and asks Excel to compute on opening."""
    if not re.search(rb"[<:]f[ >]", sheet):
        return sheet

    def shown(cell: re.Match[bytes]) -> bytes:
        never_zero = re.fullmatch(rb"[1-9][\d.]*([+*/][1-9][\d.]*)*", cell["formula"] or b"")
        return cell[0] if computed and not never_zero else _text_cell(cell, UNCOMPUTED)

    return _ZERO.sub(shown, sheet)


def _as_shown(sheet: bytes, styles: dict[int, Callable[[float], str]]) -> bytes:
    sheet = sheet.replace(b' t="e"', b' t="str"')
    if re.search(rb"[<:]f[ >]", sheet):
        sheet = _UNCOMPUTED.sub(lambda cell: _text_cell(cell, UNCOMPUTED), sheet)
    if not styles:
        return sheet
    styled = rb'(?=[^<>]*\bs="(?P<style>%s)")(?![^<>]*\bt="[^n])' % b"|".join(b"%d" % style for style in styles)
    number = rb"(?:<(?P=ns)f\b[^<]*(?:</(?P=ns)f>)?)?<(?P=ns)v>(?P<value>-?\d*\.?\d+(?:[eE][-+]?\d+)?)</(?P=ns)v>"
    return re.sub(
        _CELL % (styled, number), lambda cell: _text_cell(cell, styles[int(cell["style"])](float(cell["value"]))), sheet
    )


def _text_cell(cell: re.Match[bytes], text: str) -> bytes:
    parts = {b"ns": cell["ns"], b"kept": re.sub(rb'\bt="\w*"', b"", cell["attributes"]), b"text": text.encode()}
    return b'<%(ns)sc %(kept)s t="str"><%(ns)sv>%(text)s</%(ns)sv></%(ns)sc>' % parts
