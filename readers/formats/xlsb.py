"""Binary Excel workbooks. As in xlsx.py, the cells that calamine would misread are first rewritten as text."""

import struct
import zipfile
from collections.abc import Callable, Iterator

from readers.formats.archive import unpack
from readers.formats.sheets import shown_as
from readers.formats.xlsx import BUILT_IN_FORMATS, grids_of
from readers.grid import Grid, Unreadable, check_size

# Record types, from [MS-XLSB] section 2.3.
_ROW, _RK, _ERROR, _REAL, _TEXT, _FORMULA_NUMBER, _FORMULA_ERROR = 0, 2, 3, 5, 6, 9, 11
_FORMAT, _STYLE, _DIMENSION, _WORKBOOK_PROPERTIES, _CELL_STYLES = 44, 47, 148, 153, 617
_Styles = dict[int, Callable[[float], str]]


def read_xlsb(archive: zipfile.ZipFile) -> Iterator[Grid]:
    parts = {member.filename: unpack(archive, member) for member in archive.infolist()}
    try:
        styles = _telling_styles(parts.get("xl/styles.bin", b""))
        properties = (body for kind, body in _records(parts["xl/workbook.bin"]) if kind == _WORKBOOK_PROPERTIES)
        from_1904 = bool(next(properties, b"\0")[0] & 1)
        for name, part in parts.items():
            if name.startswith("xl/worksheets/") and name.endswith(".bin") and "binaryIndex" not in name:
                parts[name] = b"".join(_record(*record) for record in _as_shown(part, styles))
    except (IndexError, struct.error, UnicodeError):
        raise Unreadable("The workbook is damaged. Open it and save it again.") from None
    return grids_of(parts, from_1904=from_1904)


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0

    def number(most_bytes: int) -> int:
        nonlocal at
        value = 0
        for place in range(most_bytes):
            value |= (part[at] & 127) << 7 * place
            at += 1
            if part[at - 1] < 128:
                break
        return value

    while at < len(part):
        kind, size = number(2), number(4)
        if at + size > len(part):
            raise IndexError
        yield kind, part[at : at + size]
        at += size


def _record(kind: int, body: bytes) -> bytes:
    def number(value: int) -> bytes:
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    return number(kind) + number(len(body)) + body


def _telling_styles(part: bytes) -> _Styles:
    formats = dict(BUILT_IN_FORMATS)
    used: list[str] | None = None
    for kind, body in _records(part):
        if kind == _FORMAT:
            formats[str(int.from_bytes(body[:2], "little"))] = body[6:].decode("utf-16-le")
        elif kind == _CELL_STYLES:
            used = []
        elif kind == _STYLE and used is not None:
            used.append(str(int.from_bytes(body[2:4], "little")))
    return {index: show for index, number in enumerate(used or ()) if (show := shown_as(formats.get(number, "")))}


def _as_shown(sheet: bytes, styles: _Styles) -> Iterator[tuple[int, bytes]]:
    rows = columns = 1
    for kind, body in _records(sheet):
        text = None
        if kind == _DIMENSION:  # memory is set aside by it
            body = bytes(16)
        elif kind == _ROW:
            rows = max(rows, struct.unpack_from("<I", body)[0] + 1)
        elif _RK <= kind <= _FORMULA_ERROR:
            columns = max(columns, struct.unpack_from("<I", body)[0] + 1)
            check_size(rows, columns)
            show = styles.get(int.from_bytes(body[4:7], "little"))
            if kind in (_ERROR, _FORMULA_ERROR):
                text = "#ERROR"
            elif show and kind in (_RK, _REAL, _FORMULA_NUMBER):
                text = show(_short_number(body) if kind == _RK else struct.unpack_from("<d", body, 8)[0])
        yield (
            (kind, body)
            if text is None
            else (_TEXT, body[:8] + struct.pack("<I", len(text)) + text.encode("utf-16-le"))
        )


def _short_number(body: bytes) -> float:
    """Thirty bits of an integer or of a double's top, and a flag for hundredths."""
    (bits,) = struct.unpack_from("<i", body, 8)
    value: float = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return value / 100 if bits & 1 else value
