"""Bytes to grids of text. The format is told from the bytes, and its library is loaded only when it is met."""

import re
import zipfile
from collections.abc import Iterable

from readers.formats.archive import Budget, open_archive, unpack
from readers.formats.delimited import read_delimited
from readers.formats.text import decode
from readers.grid import Grid, Unreadable
from schemas.reading import Problem
from schemas.spellings.edition import revised


class ZipOfFiles(Unreadable):
    """A ZIP that is no workbook has no grids of its own. A caller that wants its members takes `archive`."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        super().__init__("This is a ZIP of files. Unpack it, and name its files.")
        self.archive = archive


def read_grids(content: bytes, encoding: str | None = None, budget: Budget | None = None) -> Iterable[Grid]:
    """A grid for each sheet. Raises Unreadable, for a workbook also while its sheets are being taken."""
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _workbook(open_archive(content, budget or Budget()))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from readers.formats.xls import read_xls

        return read_xls(content)
    if content.startswith(b"PAR1"):
        from readers.formats.parquet import read_parquet

        return [read_parquet(content)]
    return _text(content, encoding)


def is_markup(text: str) -> bool:
    return bool(re.match(r'\s*(<[?!a-zA-Z]|\{\s*"|\[\s*\{)', text))


def _workbook(archive: zipfile.ZipFile) -> Iterable[Grid]:
    names = archive.namelist()
    if "xl/workbook.bin" in names:
        if not revised():
            raise Unreadable("Binary workbooks (.xlsb) are not read. Save it as .xlsx.")
        from readers.formats.xlsb import read_xlsb

        return read_xlsb(archive)
    if "xl/workbook.xml" in names:
        from readers.formats.xlsx import read_xlsx

        return read_xlsx(archive)
    if "content.xml" in names and "mimetype" in names:
        from readers.formats.ods import read_ods
        from readers.formats.xml_tree import parse_xml

        return read_ods(parse_xml(unpack(archive, archive.getinfo("content.xml"))))
    raise ZipOfFiles(archive)


def _text(content: bytes, declared_encoding: str | None) -> list[Grid]:
    text, encoding, doubt = decode(content, declared_encoding)
    if not text.strip():
        raise Unreadable("The file is empty, as a failed export leaves it. Export it again, or withdraw it.")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:2000])) > max(5, len(text[:2000]) // 50):
        raise Unreadable("The file is not in a format that is read. Save it as CSV or XLSX; a .7z or .gz, as a ZIP.")
    if is_markup(text):
        from readers.formats.markup import read_markup

        return read_markup(content, text)
    grid = read_delimited(text)
    if not encoding.startswith("utf-8"):
        grid.notes.insert(0, f"The encoding is {encoding}.")
    grid.problems += [Problem("encoding", "warn", doubt)] if doubt else []
    return [grid]
